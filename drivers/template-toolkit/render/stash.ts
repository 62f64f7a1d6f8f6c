/** The variables that a render has set. An inner stash sees the outer one, and never changes it. */
export class Stash {
  private readonly own = new Map<string, unknown>();

  constructor(readonly outer?: Stash) {}

  /** Null for a variable that was set to nothing, which still hides a param. */
  get(name: string): unknown {
    const value = this.own.get(name);
    return value !== undefined ? value : this.outer?.get(name);
  }

  set(name: string, value: unknown): void {
    this.own.set(name, value ?? null);
  }
}
