/** Seeded choices, for the generators of templates. The same seed gives the same choices. */
export class Chance {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  }

  /** A whole number from 0 to `count` - 1. */
  below(count) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * count);
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  /** One of a list. A function among them is called. */
  pick(list) {
    const chosen = list[this.below(list.length)];
    return typeof chosen === 'function' ? chosen() : chosen;
  }

  /** From `least` to `most` results of `make`. */
  several(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
  }
}
