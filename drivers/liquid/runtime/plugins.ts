import type { Liquid } from 'liquidjs';
import { assertSettled, type Driver } from '../../../src/core/driver-kit.js';
import { configureEngine } from '../../shared/options.js';
import type { FilterCall, FilterHandler } from '../engine.js';
import { pluginsOf } from '../options.js';
import type { Markups } from './markup.js';
import { forPlugin } from './scope.js';

type FilterEntry = Liquid['filters'][string];

function onPlainValues(name: string, handler: FilterHandler, markups: Markups): FilterHandler {
  const user = `The filter "${name}"`;
  return function (this: FilterCall | undefined, ...values: unknown[]): unknown {
    const plain = markups.plain(values) as unknown[];
    for (const value of plain) assertSettled(value, user);
    const call = this?.context ? { ...this, context: forPlugin(this.context) } : this;
    return Reflect.apply(handler, call, plain);
  };
}

/** Runs the application's set-up. Each filter that it registers, now or later, gets plain values. */
export function installPlugins(liquid: Liquid, driver: Driver, markups: Markups): void {
  const known = new Set<unknown>(Object.values(liquid.filters));
  const wrapped = (name: string, entry: FilterEntry): FilterEntry => {
    if (typeof entry === 'function') return onPlainValues(name, entry, markups);
    if (typeof entry?.handler !== 'function') return entry;
    return { ...entry, handler: onPlainValues(name, entry.handler, markups) };
  };
  const filters = new Proxy(liquid.filters, {
    // One of ours under another name stays as it is.
    set: (target, name: string, entry: FilterEntry) =>
      Reflect.set(target, name, known.has(entry) ? entry : wrapped(name, entry)),
  });
  Object.assign(liquid, { filters });
  for (const plugin of pluginsOf(driver)) liquid.plugin(plugin);
  configureEngine(driver, liquid);
}
