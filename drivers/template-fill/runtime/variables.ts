import { readProperty } from '../../../src/compiler/runtime/properties.js';
import { assignParams, isA, type Params, setParam } from '../../../src/core/driver-kit.js';

/** An object whose entries are variables, but for those that were unbound or bound again. */
interface Binding {
  readonly owner: object;
  readonly released: Set<string>;
}

/** What Calc assigned to a bound name. It holds while the program's own value is `under` it. */
interface Overwrite {
  readonly value: unknown;
  readonly under: unknown;
}

function namesOf(owner: object): string[] {
  return Object.getOwnPropertyNames(assignParams({}, owner));
}

function entryOf(owner: object, name: string): unknown {
  return isA(owner, Map) ? owner.get(name) : readProperty(owner, name);
}

/** The variables of a report, other than its counters. It never changes a caller's object. */
export class Variables {
  private readonly created = new Map<string, unknown>([['Now', Math.floor(Date.now() / 1000)]]);
  private readonly overwrites = new Map<string, Overwrite>();
  /** The newest first. */
  private bindings: Binding[] = [];
  /** Bound for the length of one call. */
  private given: Params = {};

  /** Gives the names that were bound already. */
  bind(owner: object): string[] {
    const names = namesOf(owner);
    const boundTwice = names.filter((name) => this.ownerOf(name));
    this.unbind(boundTwice);
    this.bindings.unshift({ owner, released: new Set() });
    return boundTwice;
  }

  /** Takes names, and objects that were bound. */
  unbind(targets: readonly (string | object)[]): void {
    const names = targets.filter((target) => typeof target === 'string');
    this.bindings = this.bindings.filter(({ owner, released }) => {
      const own = namesOf(owner);
      for (const name of targets.includes(owner) ? own : names) {
        if (!own.includes(name) || released.has(name)) continue;
        released.add(name);
        this.overwrites.delete(name);
      }
      const isSpent = own.length > 0 && own.every((name) => released.has(name));
      return !isSpent && !targets.includes(owner);
    });
  }

  during<Result>(params: object, action: () => Result): Result {
    const outer = this.given;
    this.given = assignParams({}, params);
    try {
      return action();
    } finally {
      this.given = outer;
    }
  }

  /** `params` are those of the paragraph's own template, which come last. */
  get(name: string, params: Params): unknown {
    if (this.created.has(name)) return this.created.get(name);
    if (Object.hasOwn(this.given, name)) return this.given[name];
    const owner = this.ownerOf(name);
    if (!owner) return readProperty(params, name);
    const value = entryOf(owner, name);
    const overwrite = this.overwrites.get(name);
    if (overwrite && Object.is(overwrite.under, value)) return overwrite.value;
    this.overwrites.delete(name);
    return value;
  }

  set(name: string, value: unknown): void {
    const owner = this.ownerOf(name);
    const isGiven = Object.hasOwn(this.given, name);
    if (this.created.has(name) || (!owner && !isGiven)) this.created.set(name, value);
    else if (isGiven) setParam(this.given, name, value);
    else if (owner) this.overwrites.set(name, { value, under: entryOf(owner, name) });
  }

  private ownerOf(name: string): object | undefined {
    const has = (owner: object): boolean =>
      isA(owner, Map)
        ? owner.has(name)
        : Object.hasOwn(owner, name) || readProperty(owner, name) !== undefined;
    return this.bindings.find(({ owner, released }) => !released.has(name) && has(owner))?.owner;
  }
}
