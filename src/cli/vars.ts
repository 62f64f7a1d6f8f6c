import { dirname, relative, resolve } from 'node:path';
import { platform } from '../entries/platform.js';
import { type Description, describeTemplate, type Variable } from '../migrate/describe.js';
import { isIdentifier } from '../migrate/portable/names.js';
import {
  type Command,
  onlyArgument,
  parseCommandLine,
  TEMPLATE_FLAGS,
  TEMPLATE_FLAGS_USAGE,
  UsageError,
} from './command.js';
import { configForFile } from './templates.js';

function treeLines(variables: readonly Variable[], indent: string): string[] {
  return variables.flatMap(({ name, kind, fields = [] }) => [
    `${indent}${name}${kind === 'value' ? '' : ` (${kind})`}`,
    ...treeLines(fields, `${indent}  `),
  ]);
}

function asTree({ params, includes, components, helpers }: Description): string {
  const lists = Object.entries({ includes, components, helpers }).filter(
    ([, list]) => list.length > 0,
  );
  const sections = lists.flatMap(([title, list]) => [title, ...list.map((name) => `  ${name}`)]);
  return ['params', ...treeLines(params, '  '), ...sections].join('\n');
}

function zodObject(variables: readonly Variable[], indent: string): string {
  if (variables.length === 0) return 'z.object({})';
  const lines = variables.map((variable) => {
    const key = isIdentifier(variable.name) ? variable.name : JSON.stringify(variable.name);
    const safeKey = variable.name === '__proto__' ? '["__proto__"]' : key;
    return `${indent}  ${safeKey}: ${zodType(variable, `${indent}  `)},\n`;
  });
  return `z.object({\n${lines.join('')}${indent}})`;
}

function zodType({ kind, fields = [] }: Variable, indent: string): string {
  if (kind === 'condition') return 'z.unknown().optional()';
  if (kind === 'value') return 'value';
  if (kind === 'object') return `${zodObject(fields, indent)}.optional()`;
  return `z.array(${fields.length > 0 ? zodObject(fields, indent) : 'z.unknown()'}).optional()`;
}

function asZod({ params }: Description): string {
  return `import { z } from 'zod';

// A template cannot say which params it needs, or of what type. Narrow these as you know better.
const value = z.union([z.string(), z.number(), z.boolean()]).nullish();

export const schema = ${zodObject(params, '')};`;
}

const FORMATS = new Map<string, (description: Description) => string>([
  ['tree', asTree],
  ['json', (description) => JSON.stringify(description, null, 2)],
  ['zod', asZod],
]);

export const vars: Command = {
  usage: `anytemplate vars FILE [options]

Shows the params, loops, includes and components that a template uses.

  --format F          tree (the default), json, or zod for a schema to start from
${TEMPLATE_FLAGS_USAGE}`,

  async run(args) {
    const { values, positionals } = parseCommandLine(args, {
      ...TEMPLATE_FLAGS,
      format: { type: 'string', default: 'tree' },
    });
    const format = FORMATS.get(values.format);
    if (!format) throw new UsageError(`--format takes tree, json or zod, not "${values.format}"`);
    const file = onlyArgument(positionals, 'FILE');
    const config = await configForFile(file, values);
    const description = describeTemplate(file, config.type, config, platform);
    const includes = description.includes.map((path) => relative(dirname(resolve(file)), path));
    console.log(format({ ...description, includes }));
    for (const part of description.unread) console.error(`Left out: ${part}`);
    return 0;
  },
};
