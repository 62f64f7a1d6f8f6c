/**
 * A cache of at most `size` entries that keeps what was used lately. It holds two generations
 * instead of an order, so that a hit is a single lookup.
 */
export class BoundedCache<Key, Value> {
  private recent = new Map<Key, Value>();
  private older = new Map<Key, Value>();

  constructor(private readonly size: number) {}

  get(key: Key): Value | undefined {
    return this.recent.get(key) ?? this.promote(key);
  }

  set(key: Key, value: Value): Value {
    if (this.recent.size >= this.size / 2 && !this.recent.has(key)) {
      this.older = this.recent;
      this.recent = new Map();
    }
    this.recent.set(key, value);
    return value;
  }

  clear(): void {
    this.recent.clear();
    this.older.clear();
  }

  private promote(key: Key): Value | undefined {
    const value = this.older.get(key);
    return value === undefined ? undefined : this.set(key, value);
  }
}
