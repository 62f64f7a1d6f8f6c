import { BUILD_FORMAT } from '../../config/schema.js';
import type { Config } from '../core/types.js';
import { type KeyPath, Literals, objectText, textLiteral } from './literal.js';

export interface Contents {
  readonly config: Config;
  /** The built-in types to import. */
  readonly types: readonly string[];
  readonly files: Readonly<Record<string, string>>;
  readonly functions: ReadonlyMap<string, string>;
  readonly isTypeScript: boolean;
}

const HEADING = `// Written by \`anytemplate build\`. Do not edit it: change the templates, and build again.
// Use it as createTemplates({ ...built, helpers, components }), of anytemplate/core.
// @ts-nocheck
/* eslint-disable */`;
const TYPE = "import('anytemplate/core').Config";

/** The module's own names start with `$built`, as a template's code would take them for globals. */
export function moduleText(contents: Contents): { text: string; leftOut: KeyPath[] } {
  const { config, types, files, functions, isTypeScript } = contents;
  const { drivers = {}, customDrivers = [], ...others } = config;
  const literals = new Literals();
  // An empty table would replace that of a config into which this one is spread.
  const own = literals.entries(others, [], '').filter(([, code]) => code !== '{}');
  const options = objectText(literals.entries(drivers, ['drivers'], ''), '');
  const { leftOut } = literals;
  const names = types.map((_, index) => `$builtDriver${index}`);
  const texts = Object.entries(files).map(([file, text]): [string, string] => [
    file,
    textLiteral(text),
  ]);
  const built: [string, string][] = [
    ['format', `${BUILD_FORMAT}`],
    ['drivers', '$builtOptions'],
    ['leftOut', `[${leftOut.map((path) => `[${path.map(textLiteral).join(', ')}]`).join(', ')}]`],
    ['files', objectText(texts, '    ')],
  ];
  const exported: [string, string][] = [
    ...own,
    ['drivers', '$builtOptions'],
    ['customDrivers', `[${names.join(', ')}]`],
    ['built', objectText(built, '  ')],
    ['compiledCode', objectText(functions, '  ')],
  ];
  const lines = [
    HEADING,
    ...types.map((type, index) => `import ${names[index]} from 'anytemplate/drivers/${type}';`),
    `\nconst $builtOptions = ${options};\n`,
    isTypeScript
      ? `const $built: ${TYPE} = ${objectText(exported, '')};`
      : `/** @type {${TYPE}} */\nconst $built = ${objectText(exported, '')};`,
    '\nexport default $built;\n',
  ];
  const custom = Object.keys(customDrivers).length > 0 ? [['customDrivers']] : [];
  return { text: lines.join('\n'), leftOut: [...leftOut, ...custom] };
}
