import { mergeConfig } from './merge.js';
import { ConfigProblem } from './problem.js';
import { someOf } from './readers.js';
import { CONFIG_KEYS, HOOK_KEYS, LIMIT_KEYS, type ParsedConfig } from './schema.js';
import { camelCase, didYouMean } from './spelling.js';
import { isRecord } from './values.js';

/** Other names of a type, such as Perl's, with the type that each stands for. */
export type TypeAliases = ReadonlyMap<string, string>;

type Section = Record<string, unknown>;

const PERL_KEYS = new Map([
  ['defaultType', 'type'],
  ['includePath', 'includePaths'],
]);

/** Perl's choice between a string and a reference to one has no meaning here. */
const IGNORED_PERL_KEYS = new Set(['return_references']);

function respell(section: Section, known: string[], path: string[]): Section {
  const respelled: Section = {};
  for (const [key, value] of Object.entries(section)) {
    if (value === undefined || IGNORED_PERL_KEYS.has(key)) continue;
    const camel = camelCase(key);
    const spelling = key.includes('_') ? (PERL_KEYS.get(camel) ?? camel) : key;
    if (!known.includes(spelling)) {
      throw new ConfigProblem([...path, key], `Unknown key.${didYouMean(key, known)}`);
    }
    respelled[spelling] = value;
  }
  return respelled;
}

/** Perl keeps a driver's options at the top level, under its type name. */
function moveDriverSections(input: Section, aliases: TypeAliases): Section {
  const entries = Object.entries(input);
  const moved = entries.filter(([key]) => aliases.has(key));
  if (moved.length === 0) return input;
  const rest = Object.fromEntries(entries.filter(([key]) => !aliases.has(key)));
  if (input.drivers !== undefined && !isRecord(input.drivers)) return rest;
  return { ...rest, drivers: { ...Object.fromEntries(moved), ...input.drivers } };
}

/** Validates one config, and gives it in its usual spelling. Defaults are not filled in. */
export function parseConfig(input: unknown, aliases: TypeAliases): ParsedConfig {
  if (!isRecord(input)) throw new ConfigProblem([], 'Expected an object');
  const top = respell(moveDriverSections(input, aliases), Object.keys(CONFIG_KEYS), []);
  if (isRecord(top.limits)) {
    top.limits = respell(top.limits, Object.keys(LIMIT_KEYS), ['limits']);
  }
  if (isRecord(top.hooks)) {
    top.hooks = respell(top.hooks, Object.keys(HOOK_KEYS), ['hooks']);
  }
  const config = someOf(CONFIG_KEYS)(top, []);
  const canonical = (type: string): string => aliases.get(type) ?? type;
  if (config.type) config.type = config.type.map(canonical);
  if (config.drivers) {
    const drivers = new Map<string, Section>();
    for (const [type, entry] of Object.entries(config.drivers)) {
      drivers.set(canonical(type), { ...drivers.get(canonical(type)), ...entry });
    }
    config.drivers = Object.fromEntries(drivers);
  }
  // So that `drivers` can be given anew, with only the functions that a build has left out.
  if (config.built) config.drivers = mergeConfig({ drivers: config.built.drivers }, config).drivers;
  return config;
}
