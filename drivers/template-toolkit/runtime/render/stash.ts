/** The variables that a render has set. An inner stash sees the outer one, and never changes it. */
export class Stash {
  /** Most includes set nothing but `component`, and so need no table. */
  private own: Map<string, unknown> | undefined;
  component: unknown;
  /** The variable that was set last, most often that of a loop, is read without a look-up. */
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
    if (name === this.lastName) return this.lastValue;
    if (name === 'component') return this.component;
    for (let stash: Stash | undefined = this; stash; stash = stash.outer) {
      const value = stash.own?.get(name);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  set(name: string, value: unknown): void {
    if (name === 'component') {
      this.component = value ?? null;
      return;
    }
    this.lastName = name;
    this.lastValue = value ?? null;
    this.own ??= new Map();
    this.own.set(name, this.lastValue);
  }
}
