import type { Driver, IncludeRule } from '../driver.js';
import { hasExtension } from '../paths.js';
import { hasEnding } from './driver-settings.js';
import type { Settings } from './settings.js';

// Which names are tried for a template, by which driver, and in which folders.

/** The types that may have a template, and the one that takes a name that does not tell. */
export interface TypeChoice {
  readonly types: readonly string[];
  readonly bareType: string;
}

function withExtensions(name: string, driver: Driver): string[] {
  return driver.options.templateExtension.map((ending) => name + ending);
}

/** Those of the types that have the name's extension. */
export function typesClaiming(
  name: string,
  types: readonly string[],
  settings: Settings,
): string[] {
  const owners = types.filter((type) =>
    hasEnding(name, settings.driverOf(type).options.templateExtension),
  );
  const other = owners.length === 0 && settings.typeByExtension(name);
  return other ? [other] : owners;
}

/** Lazy, so that a later type's engine is not loaded while an earlier one has the template. */
export function* pageNames(
  name: string,
  { types, bareType }: TypeChoice,
  settings: Settings,
  driverOf: (type: string) => Driver,
  isInMemory: boolean,
): Generator<[Driver, string[]]> {
  const owners = typesClaiming(name, types, settings);
  for (const type of owners) yield [driverOf(type), [name]];
  const isAutomatic = settings.autoAddTemplateExtension;
  for (const type of isAutomatic ? types : []) {
    yield [driverOf(type), withExtensions(name, driverOf(type))];
  }
  if (owners.length > 0) return;
  const driver = driverOf(bareType);
  const isWhole = !isAutomatic || hasExtension(name) || settings.host.paths.isAbsolute(name);
  if (isInMemory || isWhole || driver.chooseInFolder) yield [driver, [name]];
}

export function includeNames(
  name: string,
  rule: IncludeRule,
  driver: Driver,
  isAutomatic: boolean,
): string[] {
  const isClaimed = driver.options.templateExtension.some((ending) => name.endsWith(ending));
  if (isClaimed || (rule.asWritten && !isAutomatic)) return [name];
  const extended = withExtensions(name, driver);
  const isFirst = rule.asWritten || !isAutomatic || hasExtension(name);
  return isFirst ? [name, ...extended] : [...extended, name];
}

/** Puts the including file's folders, `beside`, among the paths. */
export function includeFolders(
  rule: IncludeRule,
  beside: readonly string[],
  paths: readonly string[],
): readonly string[] {
  if (rule.beside === 'never' || beside.length === 0) return paths;
  if (rule.beside === 'only') return beside;
  if (rule.beside === 'last') return [...new Set([...paths, ...beside])];
  const first = rule.beside === 'first' ? beside : beside.filter((one) => !paths.includes(one));
  return [...new Set([...first, ...paths])];
}
