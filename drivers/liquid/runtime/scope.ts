import type { Context, Liquid } from 'liquidjs';
import {
  assignParams,
  isPromise,
  type Limits,
  limitError,
  type RenderContext,
  RenderError,
} from '../../../src/core/driver-kit.js';
import type { Engine, Steps } from '../engine.js';
import type { Markups } from './markup.js';
import { type Key, memberReader } from './members.js';
import { pluginView } from './plugin-view.js';
import type { Renders } from './renders.js';
import { cannotWait, isSteps, type Soon, type Waiter } from './waiting.js';

/** Liquid's context for one render, or for a partial that has variables of its own. */
export interface Scope extends Context, Waiter {
  sync: boolean;
  /** Missing where the Liquid instance is used outside of any render. */
  readonly host: RenderContext | undefined;
  /** The scope itself, also when it is reached through `view`. */
  readonly own: Scope;
  /** What plugins get, in which captured text is a string. */
  readonly view: Scope;
  /** The partials around this point. The core loses count of them during a wait. */
  depth: number;
  /** Call this before a write to `environments`, which is the caller's params until then. */
  ownEnvironments(): void;
}

export interface Scopes {
  create(params: object, host: RenderContext, sync: boolean): Scope;
  /** The scope behind a view, or one that takes over a context that a plugin has made. */
  of(context: Context): Scope;
}

export function isOwnScope(context: Context | undefined): context is Scope {
  return context !== undefined && (context as Scope).own === context;
}

export function forPlugin(context: Context): Context {
  return isOwnScope(context) ? context.view : context;
}

export function hostOf(context: Context): RenderContext {
  const { host } = context as Scope;
  if (host) return host;
  throw new RenderError(
    'A plugin can reach templates and components only as part of a render. After an await, give the Liquid instance the context, or context.spawn(data), as the scope',
  );
}

type Limiters = Pick<Context, 'memoryLimit' | 'renderLimit'>;
type Limiter = Context['memoryLimit'];

/** Stands in for a `memoryLimit` that is not set: one range or result may not outgrow an output. */
function sizeLimiter(limits: Limits): Limiter {
  const check = (size: number): void => {
    if (size > limits.outputSize) throw limitError('outputSize', limits);
  };
  return { use: check, check } as Limiter;
}

const NO_LIMIT = { check(_now: number): void {} } as Limiter;

/** Versions of Liquid differ in who reads the clock. */
function timeLimiter(deadline: number): Limiter {
  const check = (_now: number): void => {
    if (performance.now() > deadline) throw new RenderError('template render limit exceeded');
  };
  return { check } as Limiter;
}

const NO_OPTIONS = {};

/** Liquid tells by this name an error that `lenientIf` may forgive. */
function undefinedVariable(path: Key[]): Error {
  const error = new Error(`undefined variable: ${path.join('.')}`);
  return Object.assign(error, { name: 'InternalUndefinedVariableError' });
}

interface ScopeSetting {
  engine: Engine;
  liquid: Liquid;
  markups: Markups;
  renders: Renders;
  limits: Limits;
  readsClasses: boolean;
  escapes: boolean;
}

export function createScopes(setting: ScopeSetting): Scopes {
  const { engine, liquid, markups, renders } = setting;
  const { options } = liquid;
  const readMember = memberReader(setting);
  const anySize = sizeLimiter(setting.limits);

  class OwnScope extends engine.Context implements Scope {
    readonly own: Scope = this;
    depth = 0;
    sharesParams = false;
    private madeView: Scope | undefined;

    constructor(
      params: object,
      readonly host: RenderContext | undefined,
      sync: boolean,
      { memoryLimit, renderLimit }: Partial<Limiters>,
    ) {
      super(params, options, NO_OPTIONS, { liquid, memoryLimit, renderLimit });
      this.sync = sync;
    }

    get view(): Scope {
      this.madeView ??= pluginView<Scope>(this, markups);
      return this.madeView;
    }

    ownEnvironments(): void {
      if (this.sharesParams) this.environments = assignParams({}, this.environments);
      this.sharesParams = false;
    }

    after<Value, Result>(
      promise: Promise<Value>,
      next: (value: Value) => Soon<Result>,
      fail?: (thrown: unknown) => Soon<Result>,
    ): Promise<Result> {
      return promise.then(
        (value) => renders.resume(this.host, () => next(value)),
        fail && ((thrown) => renders.resume(this.host, () => fail(thrown))),
      );
    }

    override spawn(params = {}): Context {
      const child = new OwnScope(params, this.host, this.sync, this);
      child.globals = this.globals;
      child.strictVariables = this.strictVariables;
      child.ownPropertyOnly = this.ownPropertyOnly;
      child.depth = this.depth;
      return child;
    }

    override push(variables: object): number {
      const given = options.jekyllInclude && (variables as { include?: unknown }).include;
      if (given && typeof given === 'object') markups.holding(given);
      return super.push(variables);
    }

    override _getFromScope(
      start: unknown,
      path: Key[] | string,
      isStrict = this.strictVariables,
    ): IterableIterator<unknown> {
      const keys = typeof path === 'string' ? path.split('.') : path;
      return this.follow(start, keys, 0, isStrict) as IterableIterator<unknown>;
    }

    private follow(start: unknown, keys: Key[], first: number, isStrict: boolean): unknown {
      let value = start;
      for (let index = first; index < keys.length; index++) {
        value = readMember(this, value, keys[index] as Key);
        if (typeof value !== 'object') {
          if (value === undefined && isStrict) throw undefinedVariable(keys.slice(0, index + 1));
        } else if (isPromise(value) || isSteps(value)) {
          return this.followLater(value, keys, index, isStrict);
        }
      }
      return markups.of(value) ?? value;
    }

    private *followLater(later: unknown, keys: Key[], index: number, isStrict: boolean): Steps {
      if (this.sync && isPromise(later)) throw cannotWait(later, `"${keys[index]}"`);
      const value = yield later;
      if (value === undefined && isStrict) throw undefinedVariable(keys.slice(0, index + 1));
      return yield this.follow(value, keys, index + 1, isStrict);
    }
  }

  return {
    create(params, host, sync): Scope {
      const scope = new OwnScope(params, host, sync, {
        memoryLimit: options.memoryLimit === Infinity ? anySize : undefined,
        renderLimit:
          options.renderLimit === Infinity
            ? NO_LIMIT
            : timeLimiter(performance.now() + options.renderLimit),
      });
      scope.sharesParams = true;
      return scope;
    },
    of(context): Scope {
      if (context instanceof OwnScope) return context.own;
      const scope = Object.assign(new OwnScope({}, renders.current, true, context), context);
      if (Reflect.get(scope.memoryLimit, 'limit') === Infinity) scope.memoryLimit = anySize;
      scope.renderLimit = timeLimiter(Reflect.get(scope.renderLimit, 'limit') as number);
      return scope;
    },
  };
}
