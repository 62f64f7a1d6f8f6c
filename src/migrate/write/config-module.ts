import { relative, resolve, sep } from 'node:path';
import { inspect } from 'node:util';
import type { ParsedConfig } from '../../../config/schema.js';
import { readProperty } from '../../compiler/runtime/properties.js';
import type { Config } from '../../core/types.js';
import type { Helper } from '../portable/form.js';
import { isIdentifier } from '../portable/names.js';
import type { Project } from '../read/project.js';
import type { HelperSet } from '../targets/helpers-module/helper-set.js';
import type { Target } from '../targets/target.js';

/** Keys that hold functions, which the new config can only have by importing the old one. */
const FUNCTION_KEYS = [
  'components',
  'componentHandler',
  'templateFilenameGenerator',
  'hooks',
] as const;

/** The part of the new config that is plain data. */
export function newConfig(project: Project, old: ParsedConfig, to: string, target: Target): Config {
  const units = [...project.units.values()];
  const options = {
    ...target.options,
    ...(units.every(({ anyCaseNames }) => anyCaseNames.length === 0) && target.exactCaseOptions),
    ...(units.some((unit) => unit.old.driverSettings.options.associateQuery) && {
      associateQuery: true,
    }),
  };
  return {
    type: to,
    ...(Object.keys(options).length > 0 && { drivers: { [to]: options } }),
    ...(old.limits && { limits: old.limits as Config['limits'] }),
  };
}

function accessOf(path: readonly string[]): string {
  return path.map((key) => (isIdentifier(key) ? `.${key}` : `[${JSON.stringify(key)}]`)).join('');
}

/** Where a function lies in the old config as it was written, under whichever spelling. */
function pathTo(object: unknown, name: string, depth = 4): string[] | undefined {
  if (typeof object !== 'object' || object === null || depth === 0) return undefined;
  for (const [key, value] of Object.entries(object)) {
    if (key === name && typeof value === 'function') return [key];
    const below = key === 'components' ? undefined : pathTo(value, name, depth - 1);
    if (below) return [key, ...below];
  }
  return undefined;
}

function locate(written: object, { name, configPath = [] }: Helper): readonly string[] | undefined {
  const found = configPath.reduce<unknown>((object, key) => readProperty(object, key), written);
  return typeof found === 'function' ? configPath : pathTo(written, name);
}

function hooksWithRespelling(hasOldHooks: boolean): string {
  const hook = '(template) => template.param(respellParams(template.getParamHash()))';
  const preProcess = hasOldHooks ? `[old.hooks.preProcess ?? [], ${hook}].flat()` : hook;
  const lines = [
    ...(hasOldHooks ? ['...old.hooks,'] : []),
    '// Lets params come in any letter case, as they could before.',
    `preProcess: ${preProcess},`,
  ];
  return `{\n${lines.map((line) => `    ${line}\n`).join('')}  }`;
}

export interface OldConfig {
  readonly parsed: ParsedConfig;
  readonly written: object;
  /** The JavaScript module that exports it, if there is one. */
  readonly module: string | undefined;
}

/** The text of `anytemplate.config.mjs`, and what the user has to add to it. */
export function configModule(
  config: Config,
  helpers: HelperSet,
  old: OldConfig,
  out: string,
): { text: string; missing: string[] } {
  const missing: string[] = [];
  const functions = ['...helpers'];
  if (old.module && old.parsed.helpers) functions.unshift('...old.helpers');
  for (const { name, helper } of helpers.fromApplication()) {
    const path = old.module && helper.run ? locate(old.written, helper) : undefined;
    if (!path) missing.push(`the helper "${name}"`);
    else if (path.join() !== `helpers,${name}`) functions.push(`${name}: old${accessOf(path)}`);
  }
  const lines = Object.entries(config).map(
    ([key, value]) =>
      `${key}: ${inspect(value, { depth: 4, breakLength: Infinity, compact: true })},`,
  );
  lines.push("includePaths: [new URL('.', import.meta.url)],");
  lines.push(functions.length > 1 ? `helpers: { ${functions.join(', ')} },` : 'helpers,');
  const carried = new Map<string, string>();
  for (const key of FUNCTION_KEYS.filter((one) => old.parsed[one])) {
    if (old.module && key in old.written) carried.set(key, `old.${key}`);
    else missing.push(`"${key}"`);
  }
  const respells = helpers.anyCaseNames.size > 0;
  if (respells) carried.set('hooks', hooksWithRespelling(carried.has('hooks')));
  for (const [key, code] of carried) lines.push(`${key}: ${code},`);
  if (missing.length > 0) lines.push(`// To add: ${missing.join(', ')}`);
  const imports = [`import helpers${respells ? ', { respellParams }' : ''} from './helpers.mjs';`];
  if (old.module && lines.some((line) => /\bold[.[]/.test(line))) {
    const path = relative(out, resolve(old.module)).split(sep).map(encodeURIComponent).join('/');
    imports.unshift(`import old from ${inspect(path.startsWith('../') ? path : `./${path}`)};`);
  }
  const body = lines.map((line) => `  ${line}\n`).join('');
  return { text: `${imports.join('\n')}\n\nexport default {\n${body}};\n`, missing };
}
