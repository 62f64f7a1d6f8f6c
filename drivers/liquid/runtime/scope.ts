import type { Context, Liquid } from 'liquidjs';
import { memberKind } from '../../../src/compiler/runtime/members.js';
import {
  assignParams,
  type Limits,
  limitError,
  type RenderContext,
  RenderError,
} from '../../../src/core/driver-kit.js';
import type { Engine, Markups } from './markup.js';

/** Liquid's context for one render. */
export interface Scope extends Context {
  readonly host: RenderContext;
  /** Call this before a write to `environments`, which is the caller's params until then. */
  ownEnvironments(): void;
}

type ScopeClass = new (params: object, host: RenderContext) => Scope;

type Shared = NonNullable<ConstructorParameters<Engine['Context']>[3]>;
type Key = Parameters<Context['readProperty']>[1];

const NO_OPTIONS = {};

/** What every render can share. A limit that the user has set is counted for each, by Liquid. */
function sharedParts(liquid: Liquid, limits: Limits): Shared {
  const check = (size: number): void => {
    if (size > limits.outputSize) throw limitError('outputSize', limits);
  };
  const { memoryLimit, renderLimit } = liquid.options;
  return {
    liquid,
    ...(memoryLimit === Infinity && { memoryLimit: { use: check, check } }),
    ...(renderLimit === Infinity && { renderLimit: { check(): void {} } }),
  } as Shared;
}

/** A getter or a method of a class. Liquid calls what it finds, so JavaScript's own are left out. */
function classMember(object: object, key: string): unknown {
  if ('toLiquid' in object || memberKind(object, key) !== 'class') return undefined;
  const member: unknown = Reflect.get(object, key);
  return typeof member === 'function' ? member.call(object) : member;
}

interface ScopeSetting {
  engine: Engine;
  liquid: Liquid;
  markups: Markups;
  limits: Limits;
  readsClasses: boolean;
  escapes: boolean;
}

export function scopeClass(setting: ScopeSetting): ScopeClass {
  const { engine, liquid, markups, readsClasses, escapes } = setting;
  const shared = sharedParts(liquid, setting.limits);
  return class OwnScope extends engine.Context implements Scope {
    override sync = true;
    private isCopied = false;

    constructor(
      params: object,
      readonly host: RenderContext,
      parts = shared,
    ) {
      super(params, liquid.options, NO_OPTIONS, parts);
    }

    ownEnvironments(): void {
      if (!this.isCopied) this.environments = assignParams(Object.create(null), this.environments);
      this.isCopied = true;
    }

    override spawn(params = {}): Context {
      const { memoryLimit, renderLimit } = this;
      return new OwnScope(params, this.host, { liquid, memoryLimit, renderLimit });
    }

    override readProperty(object: object, key: Key): unknown {
      const value = this.read(object, key);
      if (typeof value !== 'object' || value === null) return value;
      if (value instanceof Promise) {
        value.catch(() => {});
        throw new RenderError(`"${key}" is a promise. Only params at the top level are awaited`);
      }
      return markups.of(value) ?? value;
    }

    private read(object: object, key: Key): unknown {
      if (typeof object !== 'object' || object === null) {
        return super.readProperty(markups.settled(object, 'A path') as object, key);
      }
      if (object instanceof engine.Drop) return this.readDrop(object, key);
      const prototype = Object.getPrototypeOf(object);
      const isInstance = prototype !== Object.prototype && prototype !== null;
      if (isInstance && readsClasses && typeof key === 'string') {
        const member = classMember(object, key);
        if (member !== undefined) return member;
      }
      return super.readProperty(object, key);
    }

    private readDrop(drop: object, key: Key): unknown {
      if (markups.of(drop))
        return super.readProperty(markups.settled(drop, 'A path') as object, key);
      if (typeof key === 'string' && key in Object.prototype) return undefined;
      const value: unknown = super.readProperty(drop, key);
      const isParentBlock = escapes && key === 'super' && 'superBlockRender' in drop;
      return isParentBlock ? markups.make(String(engine.toValueSync(value)), 'rendered') : value;
    }
  };
}
