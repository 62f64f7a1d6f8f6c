import {
  assignParams,
  asTemplateError,
  isPromise,
  type RenderContext,
  RenderError,
  refusePromise,
  type Source,
} from '../../../src/core/driver-kit.js';
import { printRaw } from '../../shared/print.js';
import type {
  Body,
  CallOptions,
  Helper,
  Instance,
  Location,
  LookupProperty,
  Program,
  RunOptions,
  Table,
  TemplateSpec,
} from '../engine.js';
import type { HelperTables } from './helpers.js';
import type { TagLocation } from './location.js';
import type { Members } from './members.js';
import { indented, printEscaped, printUnescaped } from './print.js';

export interface Linked {
  readonly spec: TemplateSpec;
  readonly source: Source;
}

/** What all the templates of one render share. */
export interface Run {
  readonly handlebars: Instance;
  readonly members: Members;
  readonly helpers: HelperTables;
  readonly context: RenderContext;
  /** Whether it is the render that is running at this moment. */
  readonly isCurrent: boolean;
  /** A registered partial, or else a template. */
  find(name: string, from: Source, isOptional: boolean): Linked | Program | undefined;
  /** Makes it the running render again, for the time of a call. */
  resume(call: () => string): string;
}

const NO_PARTIALS: Table = Object.freeze({});
const NULL_CONTEXT = Object.seal({});

/** The stock copy for named arguments would run getters, and lose the members of a class. */
function withNamed(context: unknown, hash: Table, { Utils }: Instance): unknown {
  const isData = Object.prototype.toString.call(context) === '[object Object]';
  return isData ? Utils.extend(assignParams({}, context), hash) : Utils.extend({}, context, hash);
}

function ownEntry(table: Table | undefined, name: string): Program | undefined {
  const isThere = table !== undefined && table !== NO_PARTIALS && Object.hasOwn(table, name);
  return isThere ? (table[name] as Program) : undefined;
}

function runMain(container: Container, context: unknown, options: RunOptions): string {
  return container.main(context, options);
}

/**
 * What precompiled code knows as `container`. The stock one belongs to a template and is set up
 * again at every call. This one belongs to a call, so it is cheap, and renders cannot mix.
 */
export class Container {
  constructor(
    private readonly run: Run,
    private readonly template: Linked,
    /** The inline partials in reach. Their decorator replaces the table. */
    public partials: Table = NO_PARTIALS,
  ) {}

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

  /** True in a block that a helper calls after an `await`, or from another render. */
  get isLeft(): boolean {
    return !this.run.isCurrent;
  }

  resume(index: number, args: Parameters<Body>): string {
    return this.run.resume(() => (this.template.spec[index] as Body)(...args));
  }

  /** Runs the whole template. */
  main(context: unknown, options: RunOptions): string {
    const { spec } = this.template;
    if (spec.useDepths || spec.useBlockParams) return this.mainWithScopes(context, options);
    return spec.main(this, context, this.helpers, this.partials, options.data);
  }

  program(index: number, data: Table, count: number, params?: unknown, depths?: unknown): Program {
    const body = this.template.spec[index] as Body;
    return this.run.handlebars.VM.wrapProgram(this, index, body, data, count, params, depths);
  }

  /** `dynamic` is the value of a subexpression that stands for the name. */
  invokePartial(dynamic: unknown, given: unknown, options: CallOptions): string {
    if (given instanceof Promise) refusePromise(given, 'A partial');
    const { hash, ids, indent } = options;
    const context = hash ? withNamed(given, hash, this.run.handlebars) : given;
    if (hash && ids) ids[0] = true;
    const target = this.resolve(dynamic, options);
    const output =
      typeof target === 'object' && !options.fn && !ids
        ? this.include(target, context, options)
        : this.invokeAsStock(target, context, options);
    return indent ? indented(output, indent) : output;
  }

  admit(parent: unknown, name: string, value: unknown): unknown {
    return this.run.members.admit(parent, name, value);
  }

  argument(value: unknown, at: TagLocation): unknown {
    try {
      if (isPromise(value)) refusePromise(value, 'A helper or a partial');
      return value;
    } catch (thrown) {
      throw this.locate(thrown, at);
    }
  }

  namedArguments(hash: Table, at: TagLocation): Table {
    for (const name in hash) this.argument(hash[name], at);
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

  /** A template with `../`, block params or decorators. Only `compat` hands on outer contexts. */
  private mainWithScopes(context: unknown, options: RunOptions): string {
    const { spec } = this.template;
    const { data, depths: outer = [] } = options;
    // biome-ignore lint/suspicious/noDoubleEquals: Handlebars compares contexts loosely.
    const depths = outer.length > 0 && context == outer[0] ? outer : [context, ...outer];
    const params = spec.useBlockParams ? [] : undefined;
    const main: Program = (own) =>
      spec.main(this, own, this.helpers, this.partials, data, params, depths);
    const decorated = spec.main_d?.(main, {}, this, outer[0], data, params, outer) ?? main;
    return decorated(context, options);
  }

  private resolve(dynamic: unknown, options: CallOptions): Linked | Program | undefined {
    if (typeof dynamic === 'function') return dynamic as Program;
    if (options.name === '@partial-block') return ownEntry(options.data, 'partial-block');
    if (dynamic) {
      refusePromise(dynamic, 'The name of a partial');
      options.name = String(dynamic);
    }
    const { name, fn, partials } = options;
    if (name !== undefined) {
      return (
        ownEntry(partials, name) ?? this.run.find(name, this.template.source, fn !== undefined)
      );
    }
    if (fn) return undefined;
    throw new RenderError('The name of this partial is not set');
  }

  private include(target: Linked, context: unknown, options: CallOptions): string {
    const inner = new Container(this.run, target, options.partials);
    return this.run.context.within(options.name as string, runMain, inner, context, options);
  }

  /** Handlebars itself sets up a partial block, and calls a partial that is a function. */
  private invokeAsStock(
    target: Linked | Program | undefined,
    context: unknown,
    options: CallOptions,
  ): string {
    const { handlebars, context: render } = this.run;
    const { name = '(dynamic)' } = options;
    const invoke = (program: Program | undefined): string => {
      const output = handlebars.VM.invokePartial(program, context, options);
      if (output !== undefined && output !== null) return printRaw(output);
      throw new RenderError(`The partial "${name}" returned no text`);
    };
    if (typeof target === 'object') return invoke(() => this.include(target, context, options));
    return name === '@partial-block' ? invoke(target) : render.within(name, invoke, target);
  }
}
