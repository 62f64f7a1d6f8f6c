/** The variables that a render has set. An inner stash sees the outer one, and never changes it. */
export class Stash {
  /** Most includes set nothing but `component`, and so need no table. */
  private own: Map<string, unknown> | undefined;
  component: unknown;
  /** The variable that was set last, most often that of a loop, is kept outside the table. */
  private lastName: string | undefined;
  private lastValue: unknown;

  /** While an inner stash is in use, nothing is set in the outer one. */
  constructor(private readonly outer?: Stash) {
    this.component = outer?.component;
    this.lastName = outer?.lastName;
    this.lastValue = outer?.lastValue;
  }

  /** Null for a variable that was set to nothing, which still hides a param. */
  get(name: string): unknown {
    return name === this.lastName ? this.lastValue : this.search(name);
  }

  private search(name: string): unknown {
    if (name === 'component') return this.component;
    for (let stash: Stash | undefined = this; stash; stash = stash.outer) {
      const value = name === stash.lastName ? stash.lastValue : stash.own?.get(name);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  set(name: string, value: unknown): void {
    if (name === 'component') {
      this.component = value ?? null;
      return;
    }
    if (this.lastName !== name && this.lastName !== undefined) {
      this.own ??= new Map();
      this.own.set(this.lastName, this.lastValue);
    }
    this.lastName = name;
    this.lastValue = value ?? null;
  }
}
