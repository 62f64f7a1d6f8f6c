import { SafeHtml } from '../../../src/core/safe.js';
import { readProperty } from '../../../src/engine/runtime/properties.js';
import { isTrue } from '../../../src/engine/runtime/values.js';
import { pairs } from '../vmethods/hash.js';
import { Builtin, isHash } from './values.js';

/** What FOREACH goes through: a hash gives its pairs, a false value nothing, and text itself. */
export function itemsToLoop(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (!isTrue(value)) return [];
  if (typeof value !== 'object' || value === null || value instanceof SafeHtml) return [value];
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)];
  if (isHash(value)) return pairs(value);
  const asList = readProperty(value, 'as_list');
  return typeof asList === 'function' ? itemsToLoop(asList.call(value)) : [value];
}

/** The `loop` variable. Templates cannot see the names that start with an underscore. */
export class LoopIterator extends Builtin {
  readonly _items: readonly unknown[];
  readonly size: number;
  index = 0;

  constructor(items: readonly unknown[]) {
    super();
    this._items = items;
    this.size = items.length;
  }

  get max(): number {
    return this.size - 1;
  }

  get count(): number {
    return this.index + 1;
  }

  get number(): number {
    return this.count;
  }

  get first(): number {
    return this.index === 0 ? 1 : 0;
  }

  get last(): number {
    return this.index === this.max ? 1 : 0;
  }

  get prev(): unknown {
    return this._items[this.index - 1];
  }

  get next(): unknown {
    return this._items[this.index + 1];
  }

  get odd(): number {
    return this.count % 2;
  }

  get even(): number {
    return this.index % 2;
  }

  get parity(): string {
    return this.odd ? 'odd' : 'even';
  }

  get_first(): unknown {
    this.index = 0;
    return this._items[0];
  }

  get_next(): unknown {
    return this.index < this.max ? this._items[++this.index] : undefined;
  }

  get_all(): readonly unknown[] {
    return this._items;
  }
}
