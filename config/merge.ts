import type { ParsedConfig } from './schema.js';

function mergeByKey<Value>(
  base: Record<string, Value | undefined> = {},
  over: Record<string, Value | undefined> = {},
  combine: (base: Value | undefined, over: Value | undefined) => Value,
): Record<string, Value> {
  const keys = new Set([...Object.keys(base), ...Object.keys(over)]);
  return Object.fromEntries([...keys].map((key) => [key, combine(base[key], over[key])]));
}

/** Lays one config over another: tables merge, hooks add up, and all else is replaced. */
export function mergeConfig(base: ParsedConfig, over: ParsedConfig): ParsedConfig {
  return {
    ...base,
    ...over,
    ...(over.layout !== undefined && base.layoutType && { layoutType: undefined }),
    helpers: { ...base.helpers, ...over.helpers },
    components: { ...base.components, ...over.components },
    limits: { ...base.limits, ...over.limits },
    hooks: mergeByKey(base.hooks, over.hooks, (first = [], then = []) => [...first, ...then]),
    drivers: mergeByKey(base.drivers, over.drivers, (under, above) => ({ ...under, ...above })),
  };
}
