import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  asTemplateError,
  excuse,
  isPromise,
  type RenderContext,
  refusePromise,
  type Source,
} from '../../../src/core/driver-kit.js';
import type {
  Helper,
  Instance,
  Location,
  LookupProperty,
  Program,
  Table,
  TemplateSpec,
} from '../engine.js';
import type { HelperTables } from './helpers.js';
import type { TagLocation } from './location.js';
import type { Members } from './members.js';
import { printEscaped, printUnescaped } from './print.js';

export interface Linked {
  readonly spec: TemplateSpec;
  readonly source: Source;
}

/** What all the templates of one render share. */
export interface Run {
  readonly handlebars: Instance;
  readonly members: Members;
  readonly guard: SizeGuard;
  readonly helpers: HelperTables;
  readonly context: RenderContext;
  /** Whether it is the render that is running at this moment. */
  readonly isCurrent: boolean;
  /** A registered partial, or else a template. */
  find(name: string, from: Source, isOptional: boolean): Linked | Program | undefined;
  /** A function of the application's as a partial. It may run a template of the stock runtime. */
  foreign(partial: Program): Program;
  /** Makes it the running render again, for the time of a call. */
  resume(call: () => string): string;
}

const NULL_CONTEXT = Object.seal({});

/** The half of a `Container` through which compiled code reads and prints values. */
export class Reader {
  constructor(protected readonly run: Run) {}

  get helpers(): Table<Helper> {
    return this.run.helpers.callable;
  }

  get hooks(): HelperTables['hooks'] {
    return this.run.helpers.hooks;
  }

  get ownHelpers(): Table<Helper> {
    return this.run.helpers.own;
  }

  get decorators(): Table {
    return this.run.handlebars.decorators;
  }

  get lookupProperty(): LookupProperty {
    return this.run.members.lookupProperty;
  }

  get noop(): Program {
    return this.run.handlebars.VM.noop;
  }

  get nullContext(): object {
    return NULL_CONTEXT;
  }

  admit(parent: unknown, name: string, value: unknown): unknown {
    return this.run.members.admit(parent, name, value);
  }

  argument(value: unknown, takesPromise: boolean, at: TagLocation): unknown {
    if (!isPromise(value)) return value;
    try {
      return takesPromise ? excuse(value) : refusePromise(value, 'A helper or a partial');
    } catch (thrown) {
      throw this.locate(thrown, at);
    }
  }

  namedArguments(hash: Table, takesPromise: boolean, at: TagLocation): Table {
    for (const name in hash) excuse(hash[name]);
    for (const name in hash) this.argument(hash[name], takesPromise, at);
    return hash;
  }

  escapeExpression(value: unknown, at: TagLocation): string {
    return printEscaped(value, at);
  }

  printRaw(value: unknown, at: TagLocation): string {
    return printUnescaped(value, at);
  }

  locate(thrown: unknown, at: TagLocation | undefined): unknown {
    return asTemplateError(thrown, at?.place);
  }

  lambda(value: unknown, context: unknown): unknown {
    return typeof value === 'function' ? value.call(context) : value;
  }

  data(frame: Table | undefined, depth: number): unknown {
    return depth === 0 || !frame ? frame : this.data(frame._parent as Table, depth - 1);
  }

  /** Under `compat`, a name in the nearest context that has it. */
  lookup(depths: unknown[], name: string): unknown {
    for (const context of depths) {
      const value = context && this.lookupProperty(context, name);
      if (value !== undefined && value !== null) return value;
    }
    return undefined;
  }

  strict(parent: unknown, name: string, loc: Location): unknown {
    if (parent && name in (parent as object)) return this.lookupProperty(parent, name);
    refusePromise(parent, `The lookup of "${name}"`);
    throw new this.run.handlebars.Exception(`"${name}" not defined in ${parent}`, { loc });
  }
}
