import { classMembersOf } from '../../../../src/compiler/runtime/properties.js';
import { SafeHtml } from '../../../../src/core/driver-kit.js';
import { customFilterOnMarkup } from '../../runtime/filters/custom.js';
import type { ValueFunction } from '../../runtime/values/markup.js';
import { textOf } from '../../runtime/values/values.js';
import { DATA, RULES } from './data.js';
import { plugin } from './plugins.js';
import { type Plain, type Viewed, viewed } from './view.js';
import { definite, virtual } from './virtual.js';

export const MODULE = import.meta.url;

/** The filters that plugins have defined. */
const DEFINED = new Map<string, Plain>();

function unavailable(name: string): () => never {
  return () => {
    throw new Error(`The context of a plugin or a filter has no "${name}" in the new templates`);
  };
}

/** What a plugin and the factory of a filter get first. */
const CONTEXT = {
  get app(): never {
    return unavailable('app')();
  },
  stash: { get: unavailable('stash'), set: unavailable('stash') },
  include: unavailable('include'),
  process: unavailable('process'),
  defineFilter: (name: string, filter: Plain): void => void DEFINED.set(name, filter),
};

function filtering(filter: unknown, takesValues: boolean): Plain {
  const apply: ValueFunction = (input, ...args) => {
    const result = DATA.evaluate(filter, undefined, [takesValues ? input : textOf(input), ...args]);
    return RULES.escapes && result instanceof SafeHtml ? result : textOf(result);
  };
  return (input, ...args) =>
    (RULES.escapes ? customFilterOnMarkup(apply) : apply)(definite(input), ...args.map(definite));
}

/** A function of the application, which gets its arguments as it did. */
export function asFunction(run: unknown): Viewed {
  return viewed((...args) => DATA.evaluate(run, undefined, args.map(definite)));
}

/** An entry of the FILTERS option: a function of the text, or Perl's `[factory, 1]`. */
export function asFilter(given: unknown): Viewed {
  const [filter, isFactory] = [given].flat() as [(...args: unknown[]) => Plain, unknown];
  const made: Plain = (text, ...args) => filter(CONTEXT, ...args)(text);
  return viewed(filtering(isFactory ? made : filter, false));
}

/** A helper that is used as a filter, and so gets the value and not its text. */
export function asValueFilter(run: unknown): Viewed {
  return viewed(filtering(run, true));
}

/** Runs the filter that a plugin has defined under a name. */
export const pluginFilter = viewed((input, name, ...args) =>
  filtering(DEFINED.get(`${name}`) ?? unavailable(`${name}`), false)(input, ...args),
);

/** An entry of the PLUGINS option. A class is constructed, and a function is called. */
export function asPlugin(given: unknown): Viewed {
  return plugin((...args) => {
    if (typeof given !== 'function') return given;
    const isClass =
      /^class\b/.test(Function.prototype.toString.call(given)) ||
      classMembersOf(Object.create(given.prototype ?? null)).length > 0;
    return isClass ? Reflect.construct(given, [CONTEXT, ...args]) : given(CONTEXT, ...args);
  });
}

/** The virtual method of this name in the VMETHODS option. */
export function asVirtualMethod(given: unknown, key: unknown): Viewed {
  const tables = given as Record<string, Record<string, Plain> | undefined>;
  const methodIn = (...kinds: string[]): Plain | undefined => {
    const method = kinds.map((kind) => tables[kind]?.[`${key}`]).find(Boolean);
    return method && ((...args) => DATA.evaluate(method, undefined, args));
  };
  const text = methodIn('text', 'scalar', 'item');
  return virtual(`${key}`, { text, list: methodIn('list', 'array'), hash: methodIn('hash') });
}
