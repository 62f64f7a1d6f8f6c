import { posix, relative, resolve, sep } from 'node:path';
import { inspect, isDeepStrictEqual } from 'node:util';
import type { ParsedConfig } from '../../../config/schema.js';
import { readProperty } from '../../compiler/runtime/properties.js';
import type { Config } from '../../core/types.js';
import { isInside } from '../../node/disk.js';
import type { Conversion } from '../convert/convert.js';
import type { View } from '../portable/dialect.js';
import type { Helper } from '../portable/form.js';
import { isIdentifier } from '../portable/names.js';
import type { Project } from '../read/project.js';
import type { Target } from '../targets/target.js';

/** Keys that hold functions, which the new config can only have by importing the old one. */
const FUNCTION_KEYS = [
  'components',
  'componentHandler',
  'templateFilenameGenerator',
  'hooks',
] as const;

/** The part of the new config that is plain data. */
export function newConfig(
  project: Project,
  old: ParsedConfig,
  to: string,
  target: Target,
  conversion: Conversion,
): Config {
  const units = [...project.units.values()];
  const options = {
    ...conversion.options,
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

/** The config's layouts, under their new names. */
export function layoutOf(
  { root, units }: Project,
  { layout, layoutPaths = [] }: ParsedConfig,
): Config {
  const renamed = (name: string): string => {
    const unit = [...layoutPaths, root]
      .map((folder) => units.get(resolve(`${folder}`, name)))
      .find(Boolean);
    return unit ? posix.join(posix.dirname(name), posix.basename(unit.report.target)) : name;
  };
  if (!layout) return {};
  return { layout: Array.isArray(layout) ? layout.map(renamed) : renamed(layout as string) };
}

/** The code of folders of the old tree as those of the new one. The others have not been migrated. */
function foldersOf(folders: readonly unknown[], root: string): string {
  const inside = folders
    .map((folder) => resolve(`${folder}`))
    .filter((folder) => folder === root || isInside(folder, root));
  const urls = inside.map(
    (folder) => `./${relative(root, folder).split(sep).map(encodeURIComponent).join('/')}`,
  );
  return `[${urls.map((url) => `new URL(${inspect(url)}, import.meta.url)`).join(', ')}]`;
}

function accessOf(path: readonly string[]): string {
  return path.map((key) => (isIdentifier(key) ? `.${key}` : `[${JSON.stringify(key)}]`)).join('');
}

/** Where a value lies in the old config as it was written, under whichever spelling. */
function pathTo(
  object: unknown,
  isIt: (key: string, value: unknown) => boolean,
  depth = 4,
): string[] | undefined {
  if (typeof object !== 'object' || object === null || depth === 0) return undefined;
  for (const [key, value] of Object.entries(object)) {
    if (isIt(key, value)) return [key];
    const below = key === 'components' ? undefined : pathTo(value, isIt, depth - 1);
    if (below) return [key, ...below];
  }
  return undefined;
}

/** The code that reads what the old config has at `path`. Nothing if no module has it. */
function locate({ module, written }: OldConfig, path: readonly string[]): string | undefined {
  const found = path.reduce<unknown>((object, key) => readProperty(object, key), written);
  const isIt = (key: string, value: unknown): boolean =>
    key.toLowerCase() === path.at(-1)?.toLowerCase() && Object(value) === value;
  const own = found === undefined ? pathTo(written, isIt) : path;
  return module && own && `old${accessOf(own)}`;
}

function adapt({ adapted }: Helper, code: string): string {
  const key = adapted?.key === undefined ? '' : `, ${inspect(adapted.key)}`;
  return adapted ? `${adapted.adapter.name}(${code}${key})` : code;
}

/** The statements of the hook that prepares the params. */
function preparation(
  respells: boolean,
  view: View | undefined,
  presets: string | undefined,
  type: unknown,
): string[] {
  return [
    ...(respells
      ? [
          '// Lets params come in any letter case, as they could before.',
          'template.param(respellParams(template.getParamHash()));',
        ]
      : []),
    ...(view ? [`if (template.type !== ${inspect(type)}) return;`] : []),
    ...(presets ? [`template.param({ ...${presets}, ...template.getParamHash() });`] : []),
    ...(view
      ? [
          '// Shows the params as the old engine saw them.',
          'viewOf(template.getParamHash(), template.getParamHash());',
        ]
      : []),
  ];
}

/** Nothing for a value that JSON cannot hold. */
function asPlainData(value: unknown): string | undefined {
  const text = JSON.stringify(value);
  return isDeepStrictEqual(JSON.parse(text), value) ? text : undefined;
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
  { helpers, view }: Conversion,
  old: OldConfig,
  { out, root }: { out: string; root: string },
): { text: string; missing: string[] } {
  const missing: string[] = [];
  const imported = new Set<string>();
  const functions = ['...helpers'];
  if (old.module && old.parsed.helpers) functions.unshift('...old.helpers');
  for (const { name, helper } of helpers.fromApplication()) {
    const code = helper.run && locate(old, helper.configPath ?? []);
    if (helper.adapted) imported.add(helper.adapted.adapter.name);
    if (!code)
      missing.push(`the helper "${name}"${helper.adapted ? ` as ${adapt(helper, '…')}` : ''}`);
    else if (adapt(helper, code) !== `old.helpers.${name}`)
      functions.push(`${name}: ${adapt(helper, code)}`);
  }
  const lines = Object.entries(config).map(
    ([key, value]) =>
      `${key}: ${inspect(value, { depth: 4, breakLength: Infinity, compact: true })},`,
  );
  lines.push("includePaths: [new URL('.', import.meta.url)],");
  for (const key of ['partialPaths', 'layoutPaths'] as const) {
    const folders = old.parsed[key];
    if (folders) lines.push(`${key}: ${foldersOf(folders, root)},`);
  }
  lines.push(
    functions.length > 1
      ? `helpers: {\n${functions.map((one) => `    ${one},\n`).join('')}  },`
      : 'helpers,',
  );
  const carried = new Map<string, string>();
  for (const key of FUNCTION_KEYS.filter((one) => old.parsed[one])) {
    if (old.module && key in old.written) carried.set(key, `old.${key}`);
    else missing.push(`"${key}"`);
  }
  const respells = helpers.anyCaseNames.size > 0;
  const presets =
    view?.presets && (locate(old, view.presets.path) ?? asPlainData(view.presets.values));
  if (view?.presets && !presets) missing.push(`the params in "${view.presets.path.at(-1)}"`);
  const statements = preparation(respells, view, presets, config.type);
  const hook =
    statements.length > 0
      ? `function prepareParams(template) {\n${statements.map((one) => `  ${one}\n`).join('')}}\n\n`
      : '';
  const hooks = carried.has('hooks')
    ? '...old.hooks, preProcess: [old.hooks.preProcess ?? [], prepareParams].flat()'
    : 'preProcess: prepareParams';
  if (hook) carried.set('hooks', `{ ${hooks} }`);
  for (const [key, code] of carried) lines.push(`${key}: ${code},`);
  if (missing.length > 0) lines.push(`// To add: ${missing.join(', ')}`);
  const names = [...imported, ...(respells ? ['respellParams'] : []), ...(view ? ['viewOf'] : [])];
  const imports = [
    `import helpers${names.length > 0 ? `, { ${names.join(', ')} }` : ''} from './helpers.mjs';`,
  ];
  if (old.module && [...lines, hook].some((line) => /\bold[.[]/.test(line))) {
    const path = relative(out, resolve(old.module)).split(sep).map(encodeURIComponent).join('/');
    imports.unshift(`import old from ${inspect(path.startsWith('../') ? path : `./${path}`)};`);
  }
  const body = lines.map((line) => `  ${line}\n`).join('');
  return { text: `${imports.join('\n')}\n\n${hook}export default {\n${body}};\n`, missing };
}
