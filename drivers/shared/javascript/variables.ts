import {
  assignParams,
  isBuiltInHelper,
  type Params,
  type RenderContext,
  SafeHtml,
} from '../../../src/core/driver-kit.js';
import type { Linked } from './compile.js';
import { isEngineName } from './language.js';
import { Scope } from './scope.js';

const MISSING = Symbol('missing');
const NO_VARS: Params = Object.freeze({});
const globals = globalThis as unknown as Params;

function notDefined(name: string): never {
  throw new ReferenceError(`${name} is not defined`);
}

/**
 * What the names of a running template mean: a param, a `var`, something that anytemplate gives,
 * or a global, in that order. The code of `NameRewriter` calls this.
 */
export abstract class Variables {
  /** The template's outermost `var`s, under `with`. */
  vars: Params = NO_VARS;
  private readData: (() => unknown) | undefined = undefined;

  constructor(
    readonly linked: Linked,
    readonly scope: Scope,
    readonly context: RenderContext,
  ) {}

  /** Whether the template's code may be running after an `await`. */
  protected abstract get mayBeLate(): boolean;

  abstract embed(name: unknown, ...args: unknown[]): SafeHtml;

  /** A function that knows its render, even if it is called after an `await`. */
  bound<Value>(value: Value): Value {
    if (!this.mayBeLate || typeof value !== 'function') return value;
    return this.context.bind(value as () => unknown) as Value;
  }

  read(name: string): unknown {
    const value = this.find(name);
    return value === MISSING ? (this.absent(name) ?? notDefined(name)) : value;
  }

  /** For `typeof`. */
  peek(name: string): unknown {
    const value = this.find(name);
    return value === MISSING ? undefined : value;
  }

  callee(name: string): unknown {
    // A function among the params gets them as its `this`, and may change them.
    const self = this.isParam(name) ? this.scope.whole() : undefined;
    const value = this.find(name);
    if (typeof value === 'function') {
      return this.bound(self ? Function.prototype.bind.call(value, self) : value);
    }
    const standIn = this.standIn(name);
    if (standIn || value !== MISSING) return standIn ?? value;
    return this.bound(this.linked.language.helpers[name]) ?? notDefined(name);
  }

  /** The object in which to assign to a name. As in the engines, an unknown one becomes a global. */
  holder(name: string, mustExist = false): Params {
    if (this.isParam(name)) return this.scope.whole();
    if (Object.hasOwn(this.vars, name)) return this.vars;
    const given = this.given(name);
    if (given !== undefined) {
      this.vars = assignParams({ [name]: given }, this.vars);
      return this.vars;
    }
    const canBeNew = !mustExist && !this.linked.language.isStrict;
    return canBeNew || name in globals ? globals : notDefined(name);
  }

  /** For a template that may point its variable of the data at another object. */
  follow(readData: () => unknown): Params {
    this.readData = readData;
    return this.scope.whole();
  }

  /** The scope from which an include starts. */
  current(): Scope {
    const { readData } = this;
    return readData && this.includesFollowData ? Scope.ofCopy(readData()) : this.scope;
  }

  overLiteral(data: Params): Scope {
    return this.current().overLiteral(data);
  }

  /** The object for a real `with`. `outer` are the names that are declared around that. */
  asObject(outer: readonly string[], called: readonly string[]): object {
    const { language } = this.linked;
    const has = (name: string): boolean => {
      if (isEngineName(language, name) || name === language.dataName) return false;
      if (outer.includes(name)) return this.isParam(name) && !language.includers.has(name);
      const isMissing = called.includes(name) && !(name in globals);
      return isMissing || this.isParam(name) || this.given(name) !== undefined;
    };
    const get = (name: string): unknown => {
      if (!called.includes(name)) return this.read(name);
      return this.given(name) ?? this.callee(name);
    };
    return new Proxy(Object.create(null), {
      has: (_, name) => typeof name === 'string' && has(name),
      get: (_, name) => (typeof name === 'string' ? get(name) : undefined),
      set: (_, name: string, value) => Reflect.set(this.holder(name), name, value),
      deleteProperty: (_, name: string) => Reflect.deleteProperty(this.holder(name), name),
    });
  }

  /** A function of the application's that is named `slot` gets the block itself. */
  slotBlock(block: unknown, capture: (block: unknown) => string): unknown {
    const isOurs = this.find('slot') === MISSING;
    return isOurs ? new SafeHtml(capture(block)) : block;
  }

  /** What the engine has for a name that would otherwise fail to be read. */
  absent(_name: string): unknown {
    return undefined;
  }

  /** Whether includes get what the variable of the data holds, rather than the params. */
  protected get includesFollowData(): boolean {
    return false;
  }

  /** What the engine has for a name that would otherwise fail to be called. */
  protected standIn(_name: string): unknown {
    return undefined;
  }

  /** An embed or a helper. `slot` and `useLayout` exist only where they are called. */
  protected given(name: string): unknown {
    const { embedNames, helpers } = this.linked.language;
    if (embedNames.includes(name)) return this.embed.bind(this);
    const helper = helpers[name];
    return isBuiltInHelper(helper) ? undefined : this.bound(helper);
  }

  private isParam(name: string): boolean {
    return this.linked.language.usesWith && this.scope.has(name);
  }

  private find(name: string): unknown {
    const { scope, vars } = this;
    if (this.isParam(name)) return (name in scope.own ? scope.own : scope.base)[name];
    if (Object.hasOwn(vars, name)) return vars[name];
    return this.given(name) ?? (name in globals ? globals[name] : MISSING);
  }
}
