import { changesOwner, memberKind } from '../../../src/compiler/runtime/members.js';
import type { RenderContext } from '../../../src/core/driver-kit.js';

/** What a tag stands for, in a scope. */
export type Evaluate = (scope: Scope) => unknown;

export type Render = (scope: Scope) => string;

type Members = Record<string, unknown>;

/** Stands in for Mustache's `Context`, which reads `Object.prototype` and trips on `null`. */
export class Scope {
  constructor(
    readonly view: unknown,
    readonly parent: Scope | undefined,
    readonly run: RenderContext,
  ) {}

  push(view: unknown): Scope {
    return new Scope(view, this, this.run);
  }
}

function follow(view: unknown, path: readonly string[]): unknown {
  let owner = view;
  for (const step of path) {
    if (owner === undefined || owner === null || !memberKind(owner, step)) return undefined;
    owner = (owner as Members)[step];
  }
  return owner;
}

/** Looks a name up as Mustache does, from the innermost scope out. */
export function variable(name: string, otherwise?: Evaluate): Evaluate {
  if (name === '.') return ({ view }) => (typeof view === 'function' ? view.call(view) : view);
  const path = name.indexOf('.') > 0 ? name.split('.') : [name];
  const last = path.pop() as string;
  const isDotted = path.length > 0;
  return (innermost) => {
    for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
      const owner = isDotted ? follow(scope.view, path) : scope.view;
      if (owner === undefined || owner === null) continue;
      const isObject = typeof owner === 'object';
      const kind = isObject || isDotted ? memberKind(owner, last) : undefined;
      if (kind === undefined || (!isObject && kind !== 'own')) continue;
      const value = (owner as Members)[last];
      if (typeof value !== 'function') return value;
      if (kind === 'builtIn' && changesOwner(value)) continue;
      // A method needs its own instance. Any other function gets the current item, as ever.
      return value.call(kind === 'own' ? innermost.view : owner);
    }
    return otherwise?.(innermost);
  };
}
