import { isRecord } from '../../../config/values.js';
import { setParam } from '../../core/render/params.js';
import { SafeHtml } from '../../core/safe.js';
import type { Params } from '../../core/template.js';

/*
 * The search makes plain data. An application gives the same values in other forms, so each set of
 * data is dressed in them too, at every step of every path.
 */

export const DRESSES = {
  methods: 'objects of a class, with a method for each value',
  functions: 'a function for each value',
  lazy: 'a function for each text and number',
  maps: 'a Map for each object',
  iterators: 'an iterator for each list',
  markup: 'safe() for each text',
} as const;

export type Dress = keyof typeof DRESSES;

/** What the templates do with some names. */
export interface KnownNames {
  /** The names whose values are no text. */
  readonly objects: ReadonlySet<string>;
  /** The params that are no functions. */
  readonly eager: ReadonlySet<string>;
  /** The methods that give one row at a time, and the names of the objects known to have one. */
  readonly methods: ReadonlySet<string>;
  readonly owners: ReadonlySet<string>;
}

/** The param that holds what a function of the application is made to give. */
export function resultKey(name: string): string {
  return `${name}()`;
}

function isPlain(value: unknown): value is Params {
  return isRecord(value) && Object.getPrototypeOf(value) === Object.prototype;
}

/** Gives each row, then nothing, and then starts again. */
function cursorOver(rows: readonly unknown[]): () => unknown {
  let index = 0;
  return () => {
    const row = rows[index++];
    if (!row) index = 0;
    return row;
  };
}

/** Each method needs its `this`, as one of a real class does. */
function instanceWith(entries: readonly [string, unknown][]): object {
  class Instance {
    readonly #values = new Map(entries);

    static methodFor(key: string): (this: Instance, ...args: unknown[]) => unknown {
      return function (...args) {
        const value = this.#values.get(key);
        return typeof value === 'function' ? value(...args) : value;
      };
    }
  }
  for (const [key] of entries)
    Object.defineProperty(Instance.prototype, key, { value: Instance.methodFor(key) });
  return new Instance();
}

class Dressing {
  constructor(
    private readonly dress: Dress | undefined,
    private readonly names: KnownNames,
  ) {}

  params(data: Params): Params {
    const params: Params = {};
    const plain = new Dressing(undefined, this.names);
    for (const [key, value] of Object.entries(data))
      setParam(
        params,
        key,
        key.endsWith('()') ? plain.value(value, '') : this.entry(value, key, ''),
      );
    return params;
  }

  private isObject(name: string): boolean {
    return this.names.objects.has(name) || this.names.objects.has(`${name}[]`);
  }

  private entry(given: unknown, key: string, owner: string): unknown {
    const { methods, owners } = this.names;
    if (
      methods.has(key) &&
      typeof given !== 'function' &&
      (Array.isArray(given) || owners.has(owner))
    )
      return cursorOver([given].flat().map((row) => this.value(row, key)));
    const value = this.value(given, key);
    const isLazy = this.dress === 'functions' || (this.dress === 'lazy' && Object(value) !== value);
    const isEager = owner === '' && this.names.eager.has(key);
    return isLazy && !isEager && typeof value !== 'function' ? () => value : value;
  }

  private value(value: unknown, name: string): unknown {
    const { dress } = this;
    if (typeof value === 'string')
      return dress === 'markup' && !this.isObject(name) ? new SafeHtml(value) : value;
    if (typeof value === 'function' && this.names.methods.size > 0) {
      const dressed = (result: unknown): unknown => this.value(result, name);
      return function (this: unknown, ...args: unknown[]): unknown {
        return dressed(value.apply(this, args));
      };
    }
    if (Array.isArray(value)) {
      const items = value.map((item) => this.value(item, name));
      return dress === 'iterators'
        ? { [Symbol.iterator]: () => items.values(), __proto__: ITERABLE }
        : items;
    }
    if (!isPlain(value)) return value;
    const entries = Object.entries(value).map(([key, one]): [string, unknown] => [
      key,
      this.entry(one, key, name),
    ]);
    if (dress === 'maps') return new Map(entries);
    return dress === 'methods' ? instanceWith(entries) : Object.fromEntries(entries);
  }
}

/** What makes an iterable no plain object. */
const ITERABLE = {};

/** A copy of some params, because a template may change them, in the form that `dress` names. */
export function dressed(data: Params, dress: Dress | undefined, names: KnownNames): Params {
  return new Dressing(dress, names).params(data);
}
