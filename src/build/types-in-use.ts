import { extname } from 'node:path';
import { mergeConfig } from '../../config/merge.js';
import type { ParsedConfig } from '../../config/schema.js';
import { TemplateError } from '../core/errors.js';
import { hasEnding } from '../core/lookup/driver-settings.js';
import type { Platform } from '../core/lookup/registry.js';
import { resolveSettings } from '../core/lookup/settings.js';
import { statIfExists } from '../node/disk.js';
import { filesBelow } from '../node/folders.js';

/** The type of each template, by its name. */
export type Types = ReadonlyMap<string, string>;

/** A layout may be of a type that no page has. */
function typesOfLayouts(config: ParsedConfig, platform: Platform, others: string[]): string[] {
  const { layoutPaths, wrapping, typeByExtension, driverOf } = resolveSettings(config, platform);
  const names = [
    ...(wrapping?.names ?? []),
    ...layoutPaths.filter(statIfExists).flatMap(filesBelow),
  ];
  const endings = others.flatMap((type) => driverOf(type).options.templateExtension);
  return names.flatMap((name) => (hasEnding(name, endings) ? [] : (typeByExtension(name) ?? [])));
}

/**
 * A built config has to name every type, as it has no others to fall back on. Where tags have shown
 * whose an extension is, the other types give it up.
 */
export function withTypesInUse(
  config: ParsedConfig,
  types: Types,
  platform: Platform,
): ParsedConfig {
  const found = [...new Set([...(config.type ?? []), ...types.values()])];
  const all = [...new Set([...found, ...typesOfLayouts(config, platform, found)])];
  const { driverOf } = resolveSettings(config, platform);
  const ownersOf = (ending: string): Set<string> =>
    new Set([...types].filter(([name]) => hasEnding(name, [ending])).map(([, type]) => type));
  const drivers: Record<string, { templateExtension: string[] }> = {};
  for (const type of all) {
    const endings = driverOf(type).options.templateExtension;
    const kept = endings.filter((one) => ownersOf(one).size === 0 || ownersOf(one).has(type));
    if (kept.length < endings.length) drivers[type] = { templateExtension: kept };
  }
  const merged = mergeConfig(config, { drivers }).drivers ?? {};
  return { ...config, type: all, drivers: merged };
}

export function mistakenType(name: string, found: string, taken: string): TemplateError {
  const clash = `Its tags are those of ${found}, but files with "${extname(name)}" would be read as ${taken}`;
  const advice = 'Give each type an extension of its own, or name the one type with --type';
  return new TemplateError(`${clash}. ${advice}`, { place: { source: { file: name, text: '' } } });
}
