import { changesOwner, memberKind } from '../../../src/compiler/runtime/members.js';
import { type RenderContext, refusePromise, SafeHtml } from '../../../src/core/driver-kit.js';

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

/** What `member` gives for a name that is not there. */
const MISSING = Symbol('missing');

/** The parser builds its strings a character at a time. As a key, V8 makes one flat and unique. */
export function interned(text: string): string {
  return Object.keys({ [text]: true })[0] as string;
}

function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null;
}

/** The usual case. These two names may be no data: a prototype has one, and `safe()` the other. */
function isOwnData(owner: unknown, name: string): owner is Members {
  return isObject(owner) && Object.hasOwn(owner, name) && name !== 'constructor' && name !== 'html';
}

/** What a name is looked up in. HTML has the members of its text, and a promise has none yet. */
function ownerOf(value: unknown, name: string): unknown {
  if (value instanceof Promise) refusePromise(value, `The lookup of "${name}"`);
  return value instanceof SafeHtml ? value.html : value;
}

/** A step before the last. Mustache reads it without asking if it is there, which a Proxy may not say. */
function step(value: unknown, name: string): unknown {
  if (isOwnData(value, name)) return value[name];
  const owner = ownerOf(value, name);
  if (owner === undefined || owner === null) return undefined;
  const isClosed = name in Object(owner) && !memberKind(owner, name);
  return isClosed ? undefined : (owner as Members)[name];
}

/** A function gets the current item, as ever. */
function called(value: unknown, item: unknown): unknown {
  return typeof value === 'function' ? value.call(item) : value;
}

/** The last step, where it is not plain data. Only a dotted name reaches into a string. */
function member(value: unknown, name: string, isDotted: boolean, item: unknown): unknown {
  const owner = ownerOf(value, name);
  if (owner === undefined || owner === null) return MISSING;
  const kind = isObject(owner) || isDotted ? memberKind(owner, name) : undefined;
  if (kind === undefined || (!isObject(owner) && kind !== 'own')) return MISSING;
  const found = (owner as Members)[name];
  if (kind === 'builtIn' && typeof found === 'function' && changesOwner(found)) return MISSING;
  // A method needs its own instance.
  return called(found, kind === 'own' ? item : owner);
}

/** Looks a name up as Mustache does, from the innermost scope out. */
export function variable(name: string, otherwise?: Evaluate): Evaluate {
  if (name === '.') return ({ view }) => called(view, view);
  const path = (name.indexOf('.') > 0 ? name.split('.') : [name]).map(interned);
  const last = path.pop() as string;
  return (innermost) => {
    for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
      let owner = scope.view;
      for (let index = 0; index < path.length; index++) owner = step(owner, path[index] as string);
      if (isOwnData(owner, last)) return called(owner[last], innermost.view);
      const value = member(owner, last, path.length > 0, innermost.view);
      if (value !== MISSING) return value;
    }
    return otherwise?.(innermost);
  };
}

/** A call, unless the text of its tag is also the name of a param, which is seldom so. */
export function variableOrCall(text: string, call: Evaluate): Evaluate {
  const first = interned(text.split('.', 1)[0] as string);
  const either = variable(text, call);
  return (innermost) => {
    for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
      if (isObject(scope.view) && first in scope.view) return either(innermost);
    }
    return call(innermost);
  };
}
