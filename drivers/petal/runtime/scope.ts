import { readProperty } from '../../../src/compiler/runtime/properties.js';
import type { Params } from '../../../src/core/driver-kit.js';
import { describeRound } from './values.js';

/** The older names of a round's variables, with their keys in `repeat`. */
export const OLD_ROUND_NAMES: ReadonlyMap<string, string> = new Map([
  ['__count__', 'number'],
  ['__odd__', 'odd'],
  ['__even__', 'even'],
  ['__is_first__', 'start'],
  ['__is_last__', 'end'],
  ['__is_inner__', 'inner'],
]);

/**
 * The variables of a template, an include or a round. An outer scope cannot change while an inner
 * one is in use, so a chain of them acts as the shallow copies that Petal makes.
 */
export class Scope {
  private own: Map<string, unknown> | undefined;

  constructor(
    private readonly params: Params,
    private readonly outer?: Scope,
    private readonly round?: Readonly<Record<string, unknown>>,
  ) {}

  get(name: string): unknown {
    for (let scope: Scope | undefined = this; scope; scope = scope.outer) {
      if (scope.own?.has(name)) return scope.own.get(name);
      if (!scope.round) continue;
      if (name === 'repeat') return scope.round;
      const key = OLD_ROUND_NAMES.get(name);
      if (key) return scope.round[key];
    }
    return readProperty(this.params, name);
  }

  set(name: string, value: unknown): void {
    this.own ??= new Map();
    this.own.set(name, value);
  }

  copy(): Scope {
    return new Scope(this.params, this);
  }

  forRound(name: string, item: unknown, index: number, length: number): Scope {
    const scope = new Scope(this.params, this, describeRound(index, length));
    scope.set(name, item);
    return scope;
  }
}
