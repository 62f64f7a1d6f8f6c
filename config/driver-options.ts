import type { ZodObject } from 'zod';
import { ConfigProblem, type Path, parseAt } from './problem.js';
import { listOf, readFlag, readText, someOf } from './readers.js';
import { camelCase, foldKey, likelySpelling } from './spelling.js';

/** The driver options that every driver has. */
export interface CommonOptions {
  templateExtension: string[];
  embedTagName: string[];
  associateQuery: boolean;
  objectCaching: boolean;
  storageClass?: string;
}

/** What a driver declares about its options. */
export interface OptionRules {
  readonly extensions: readonly string[];
  readonly embedTagName: string | readonly string[];
  readonly schema: ZodObject;
  readonly nativeOptions: readonly string[];
  readonly anyCaseOptions: boolean;
}

export interface SplitOptions {
  options: CommonOptions;
  native: Record<string, unknown>;
}

function extension(value: unknown, path: Path): string {
  const text = readText(value, path);
  return text === '' || text.includes('.') ? text : `.${text}`;
}

function tagName(value: unknown, path: Path): string {
  if (value !== '') return readText(value, path);
  throw new ConfigProblem(path, 'Too small: expected string to have >=1 characters');
}

const COMMON_OPTIONS = {
  templateExtension: listOf(extension),
  embedTagName: listOf(tagName),
  associateQuery: readFlag,
  objectCaching: readFlag,
  storageClass: readText,
};

function declaredSpelling(key: string, declared: string[], anyCase: boolean): string | undefined {
  if (declared.includes(key)) return key;
  if (camelCase(key) === 'emulateAssociateQuery') return 'associateQuery';
  const normalize = anyCase ? foldKey : camelCase;
  return declared.find((candidate) => normalize(candidate) === normalize(key));
}

/** Splits an entry of `drivers` into the options that its driver declares, and the engine's own. */
export function splitOptions(
  type: string,
  entry: Record<string, unknown>,
  rules: OptionRules,
): SplitOptions {
  const path = ['drivers', type];
  const declared = [...Object.keys(COMMON_OPTIONS), ...Object.keys(rules.schema.shape)];
  const given: Record<string, unknown> = {};
  const native: [string, unknown][] = [];
  for (const [key, value] of Object.entries(entry)) {
    if (value === undefined) continue;
    const isNative = rules.nativeOptions.includes(key) && !declared.includes(key);
    const spelling = isNative ? undefined : declaredSpelling(key, declared, rules.anyCaseOptions);
    if (spelling) {
      given[spelling] = value;
      continue;
    }
    const likely = likelySpelling(key, [...declared, ...rules.nativeOptions]);
    if (likely && !isNative && !(rules.anyCaseOptions && foldKey(likely) === foldKey(key))) {
      throw new ConfigProblem([...path, key], `Unknown option. Did you mean "${likely}"?`);
    }
    native.push([key, value]);
  }
  const options = {
    templateExtension: [...rules.extensions],
    embedTagName: [rules.embedTagName].flat(),
    associateQuery: false,
    objectCaching: true,
    ...someOf(COMMON_OPTIONS)(given, path),
    ...parseAt(rules.schema, pick(given, Object.keys(rules.schema.shape)), path),
  };
  return { options, native: Object.fromEntries(native) };
}

function pick(values: Record<string, unknown>, keys: string[]): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).filter(([key]) => keys.includes(key)));
}
