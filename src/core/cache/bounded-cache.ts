const HEAVIEST_GENERATION = 10_000_000;

/**
 * A cache that keeps the last `size` entries used, and at most as many again. It holds two
 * generations instead of an order, so that a hit is a single lookup. With `weigh`, heavy entries
 * fill a generation sooner.
 */
export class BoundedCache<Key, Value> {
  private recent = new Map<Key, Value>();
  private older = new Map<Key, Value>();
  private weight = 0;

  constructor(
    private readonly size: number,
    private readonly weigh?: (value: Value) => number,
  ) {}

  get(key: Key): Value | undefined {
    return this.recent.get(key) ?? this.promote(key);
  }

  set(key: Key, value: Value): Value {
    const isFull = this.recent.size >= this.size || this.weight > HEAVIEST_GENERATION;
    if (isFull && !this.recent.has(key)) {
      this.older = this.recent;
      this.recent = new Map();
      this.weight = 0;
    }
    this.weight += this.weigh?.(value) ?? 0;
    this.recent.set(key, value);
    return value;
  }

  values(): Set<Value> {
    return new Set([...this.older.values(), ...this.recent.values()]);
  }

  clear(): void {
    this.recent.clear();
    this.older.clear();
    this.weight = 0;
  }

  private promote(key: Key): Value | undefined {
    const value = this.older.get(key);
    return value === undefined ? undefined : this.set(key, value);
  }
}
