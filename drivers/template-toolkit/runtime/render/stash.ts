/** The variables that a render has set. An inner stash sees the outer one, and never changes it. */
export class Stash {
  private readonly own = new Map<string, unknown>();
  /** The variable that was set last, most often that of a loop, is read without a look-up. */
  private lastName: string | undefined = undefined;
  private lastValue: unknown = undefined;

  constructor(readonly outer?: Stash) {}

  /** Null for a variable that was set to nothing, which still hides a param. */
  get(name: string): unknown {
    if (name === this.lastName) return this.lastValue;
    const value = this.own.get(name);
    return value !== undefined ? value : this.outer?.get(name);
  }

  set(name: string, value: unknown): void {
    this.lastName = name;
    this.lastValue = value ?? null;
    this.own.set(name, this.lastValue);
  }
}
