import { readProperty } from '../../../../src/compiler/runtime/properties.js';
import { SafeHtml } from '../../../../src/core/driver-kit.js';
import { isTrue } from '../../../../src/perl/values.js';
import type { Copies } from '../values/copies.js';
import { Builtin, isHash } from '../values/values.js';
import { pairs } from './hash.js';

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
  readonly _size: number;
  /** Before the first item it is -1. */
  _index = -1;

  constructor(
    private readonly _list: readonly unknown[],
    private readonly _copies: Copies,
  ) {
    super();
    this._size = _list.length;
  }

  /** The size is fixed at the start, but a change to the list shows in the later rounds. */
  get _items(): readonly unknown[] {
    return (this._copies.byOriginal?.get(this._list) as unknown[] | undefined) ?? this._list;
  }

  override get _ignoresCase(): boolean {
    return true;
  }

  get size(): number | undefined {
    return this._ifStarted(this._size);
  }

  get max(): number | undefined {
    return this._ifStarted(this._size - 1);
  }

  get index(): number | undefined {
    return this._ifStarted(this._index);
  }

  get count(): number | undefined {
    return this._ifStarted(this._index + 1);
  }

  get number(): number | undefined {
    return this.count;
  }

  get first(): number | undefined {
    return this._ifStarted(this._index === 0 ? 1 : 0);
  }

  get last(): number | undefined {
    return this._ifStarted(this._index === this._size - 1 ? 1 : 0);
  }

  get prev(): unknown {
    return this._items[this._index - 1];
  }

  get next(): unknown {
    return this._ifStarted(this._items[this._index + 1]);
  }

  get odd(): number {
    return (this._index + 1) % 2;
  }

  get even(): number {
    return 1 - this.odd;
  }

  get parity(): string {
    return this.odd ? 'odd' : 'even';
  }

  get_first(): unknown {
    if (this._size > 0) this._index = 0;
    return this._items[0];
  }

  get_next(): unknown {
    const hasNext = this._index >= 0 && this._index + 1 < this._size;
    return hasNext ? this._items[++this._index] : undefined;
  }

  /** Takes the items that are left. */
  get_all(): readonly unknown[] | undefined {
    const rest = this._items.slice(this._index + 1, this._size);
    this._index = this._size - 1;
    return rest.length > 0 ? rest : undefined;
  }

  /** The iterator plugin knows nothing until it has given its first item. */
  private _ifStarted<Value>(value: Value): Value | undefined {
    return this._index < 0 ? undefined : value;
  }
}
