import { SafeHtml } from '../../core/safe.js';
import { numberToText } from '../../perl/values.js';

// This is copied to helpers.mjs, comments and all.

type Params = Record<string, unknown>;

export interface PlainSettings {
  /** The params that the templates read. */
  readonly variables: readonly string[];
  /** The names whose values go to helpers, which want them as they are. */
  readonly untouched: readonly string[];
  /** Whether a helper is given the result of a function, and not the function. */
  readonly lazyArguments: boolean;
  /** Whether "0" is false, true prints as 1, false as nothing, and a fraction with 15 digits. */
  readonly perl: boolean;
  /** Whether an empty list has to be shown as `''`, so that it is false. */
  readonly emptyLists: boolean;
  /** Whether a false value has to be shown as an empty list, so that a section passes it over. */
  readonly sections: boolean;
}

/** The views that have been made, and the getters that make one. */
const SHOWN = new WeakSet<object>();

function asInPerl(value: unknown): unknown {
  if (typeof value === 'boolean') return value ? 1 : '';
  if (typeof value !== 'number') return value === '0' ? 0 : value;
  return `${value}` === numberToText(value) && !Number.isNaN(value) ? value : numberToText(value);
}

function resultOf(value: unknown, owner: unknown): unknown {
  if (typeof value !== 'function') return value;
  const result = value.length === 0 ? value.call(owner) : value;
  if (typeof result !== 'function') return result;
  throw new TypeError(`The data holds the function "${value.name}". Pass its result instead`);
}

function objectView(given: object, settings: PlainSettings): object {
  const object = (given instanceof Map ? Object.fromEntries(given) : given) as Params;
  const isData = (key: string | symbol): key is string =>
    typeof key === 'string' &&
    key in object &&
    !(key in Object.prototype && !Object.hasOwn(object, key));
  const get = (key: string | symbol): unknown => {
    const value = Reflect.get(object, key);
    if (isData(key) && !/^(?:toString|valueOf|toJSON)$/.test(key))
      return shownAs(key, value, object, settings);
    return typeof value === 'function' ? value.bind(object) : value;
  };
  return new Proxy(
    {},
    {
      get: (_, key) => get(key),
      has: (_, key) => key in object,
      ownKeys: () => Object.keys(object),
      getOwnPropertyDescriptor: (_, key) =>
        isData(key) ? { get: () => get(key), enumerable: true, configurable: true } : undefined,
    },
  );
}

function shownAs(name: string, given: unknown, owner: unknown, settings: PlainSettings): unknown {
  if (SHOWN.has(given as object)) return given;
  if (settings.untouched.includes(name)) {
    if (typeof given !== 'function') return given;
    return settings.lazyArguments && given.length === 0 ? given.call(owner) : given.bind(owner);
  }
  const result = resultOf(given, owner);
  const isText =
    result instanceof SafeHtml && ['', ...(settings.perl ? ['0'] : [])].includes(`${result}`);
  const value = isText ? `${result}` : result;
  if (settings.sections && !value) return Object.assign([], { toString: () => `${value ?? ''}` });
  if (typeof value !== 'object' || value === null) return settings.perl ? asInPerl(value) : value;
  if ([SafeHtml, String, Date, Promise].some((kind) => value instanceof kind)) return value;
  const isList = Symbol.iterator in value && !(value instanceof Map);
  const view = isList
    ? Array.from(value as unknown[], (item) => shownAs(name, item, value, settings))
    : objectView(value, settings);
  if (settings.emptyLists && Array.isArray(view) && view.length === 0) return '';
  SHOWN.add(view);
  return view;
}

/**
 * Makes `viewOf(params)`, which shows the params to the new templates as the old engine saw them:
 * a function or a method is its result, a Map is an object, and any other iterable a list. With a
 * second argument it writes into that object, which may be the params themselves.
 */
export function showing(settings: PlainSettings): (params: Params, into?: Params) => Params {
  return (params, into = Object.defineProperties({}, Object.getOwnPropertyDescriptors(params))) => {
    for (const name of settings.variables) {
      const own = Object.getOwnPropertyDescriptor(params, name);
      if (!own || SHOWN.has(own.get as object)) continue;
      const get = (): unknown =>
        shownAs(name, own.get ? own.get.call(params) : own.value, params, settings);
      SHOWN.add(get);
      const isLazy = own.get || typeof own.value === 'function';
      const shown = isLazy ? { get } : { value: get(), writable: true };
      Object.defineProperty(into, name, { ...shown, enumerable: true, configurable: true });
    }
    return into;
  };
}
