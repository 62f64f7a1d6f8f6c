/** A seeded source of choices. */
export class Random {
  constructor(seed) {
    this.state = seed;
    this.next();
  }

  next() {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return this.state / 2 ** 32;
  }

  chance(probability) {
    return this.next() < probability;
  }

  pick(choices) {
    return choices[Math.floor(this.next() * choices.length)];
  }

  /** From none to `most` results of `make`. */
  some(most, make) {
    return Array.from({ length: Math.floor(this.next() * (most + 1)) }, make);
  }

  /** The word as it is, or now and then in capitals. */
  anyCase(word, probability = 0.3) {
    return this.chance(probability) ? word.toUpperCase() : word;
  }
}
