import { assignParams, RenderError, refusePromise } from '../../../src/core/driver-kit.js';
import { printRaw, tested } from '../../shared/print.js';
import type { Body, CallOptions, Instance, Program, Table } from '../engine.js';
import { indented } from './print.js';
import { type Linked, Reader, type Run } from './reader.js';

type Stack = unknown[] | undefined;

const NO_PARTIALS: Table = Object.freeze({});
const NOTHING: unknown[] = [];

/** The stock copy for named arguments would run getters, and lose the members of a class. */
function withNamed(context: unknown, hash: Table, { Utils }: Instance): unknown {
  const isData = Object.prototype.toString.call(context) === '[object Object]';
  return isData ? Utils.extend(assignParams({}, context), hash) : Utils.extend({}, context, hash);
}

function ownEntry(table: Table | undefined, name: string): Program | undefined {
  const isThere = table !== undefined && table !== NO_PARTIALS && Object.hasOwn(table, name);
  return isThere ? (table[name] as Program) : undefined;
}

/** The contexts that `../` counts through. One that stays the same is not added again. */
function deepened(depths: unknown[], context: unknown): unknown[] {
  // biome-ignore lint/suspicious/noDoubleEquals: Handlebars compares contexts loosely.
  return depths.length > 0 && context == depths[0] ? depths : depths.toSpliced(0, 0, context);
}

function runMain(container: Container, context: unknown, data: Table | undefined): string {
  return container.main(context, data);
}

/**
 * What precompiled code knows as `container`. The stock one belongs to a template and is set up
 * again at every call. This one belongs to a call, so it is cheap, and renders cannot mix.
 */
export class Container extends Reader {
  constructor(
    run: Run,
    private readonly template: Linked,
    /** The inline partials in reach. Their decorator replaces the table. */
    public partials: Table = NO_PARTIALS,
  ) {
    super(run);
  }

  /** True in a block that a helper calls after an `await`, or from another render. */
  get isLeft(): boolean {
    return !this.run.isCurrent;
  }

  resume(index: number, args: Parameters<Body>): string {
    return this.run.resume(() => (this.template.spec[index] as Body)(...args));
  }

  /** Runs the whole template. Only `compat` hands on the `outer` contexts of an including one. */
  main(context: unknown, data: Table | undefined, outer?: Stack): string {
    const { spec } = this.template;
    const depths = spec.useDepths ? deepened(outer ?? NOTHING, context) : undefined;
    const params = spec.useBlockParams ? NOTHING : undefined;
    if (spec.main_d) return this.decorated(context, data, params, depths, outer ?? []);
    return spec.main(this, context, this.helpers, this.partials, data, params, depths);
  }

  program(index: number, data: Table, count: number, params: Stack, depths: Stack): Program {
    const body = this.template.spec[index] as Body;
    return this.run.handlebars.VM.wrapProgram(this, index, body, data, count, params, depths);
  }

  /** `dynamic` is the value of a subexpression that stands for the name. */
  invokePartial(dynamic: unknown, given: unknown, options: CallOptions): string {
    if (given instanceof Promise) refusePromise(given, 'A partial');
    const { hash, ids, indent } = options;
    const context = hash ? withNamed(given, hash, this.run.handlebars) : given;
    if (hash && ids) ids[0] = true;
    const output = this.invoke(this.resolve(dynamic, options), context, options);
    return indent ? indented(output, indent) : output;
  }

  // The next three are the shortcuts of compiler/shortcuts.ts.

  partial(
    context: unknown,
    name: string,
    inline: Table,
    data: Table,
    indent: string,
  ): string | undefined {
    if (ownEntry(inline, name) || context instanceof Promise) return undefined;
    const { run } = this;
    const target = run.find(name, this.template.source, false);
    if (typeof target !== 'object') return undefined;
    const inner = new Container(run, target, inline);
    const output = run.context.within(name, runMain, inner, context, data);
    return indent === '' ? output : indented(output, indent);
  }

  condition(
    subject: unknown,
    context: unknown,
    yes: number | undefined,
    no: number | undefined,
    data: Table,
    params?: Stack,
    depths?: Stack,
  ): string | undefined {
    const isUsual = typeof subject !== 'function' && context !== undefined && context !== null;
    if (!isUsual || !this.run.helpers.hasStockBlocks) return undefined;
    const index = (Array.isArray(subject) ? subject.length > 0 : tested(subject)) ? yes : no;
    return index === undefined ? '' : this.block(index, context, data, params, depths);
  }

  each(
    list: unknown,
    index: number,
    outer: Table,
    params?: Stack,
    depths?: Stack,
  ): string | undefined {
    const { handlebars, helpers, guard } = this.run;
    if (!Array.isArray(list) || list.length === 0 || !helpers.hasStockBlocks) return undefined;
    const data = handlebars.createFrame(outer);
    let output = '';
    let nextCheck = guard.first;
    for (let count = 0, { length } = list; count < length; count++) {
      if (!(count in list)) continue;
      data.key = count;
      data.index = count;
      data.first = count === 0;
      data.last = count === list.length - 1;
      const item: unknown = list[count];
      output += this.block(index, item, data, params, depths, params && Array.of(item, count));
      if (output.length > nextCheck) nextCheck = guard.check(output);
    }
    return output;
  }

  /** Runs a block as its `program` would. */
  private block(
    index: number,
    context: unknown,
    data: Table,
    params: Stack,
    depths: Stack,
    own?: Stack,
  ): string {
    const body = this.template.spec[index] as Body;
    if (body.decorator) {
      return this.program(index, data, 0, params, depths)(context, { data, blockParams: own });
    }
    const inner = params?.toSpliced(0, 0, own);
    return body(
      this,
      context,
      this.helpers,
      this.partials,
      data,
      inner,
      depths && deepened(depths, context),
    );
  }

  private decorated(
    context: unknown,
    data: Table | undefined,
    params: Stack,
    depths: Stack,
    outer: unknown[],
  ): string {
    const { spec } = this.template;
    const main: Program = (own) =>
      spec.main(this, own, this.helpers, this.partials, data, params, depths);
    return (spec.main_d?.(main, {}, this, outer[0], data, params, outer) ?? main)(context, {
      data,
    });
  }

  private resolve(dynamic: unknown, options: CallOptions): Linked | Program | undefined {
    if (typeof dynamic === 'function') return this.run.foreign(dynamic as Program);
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

  /** Handlebars itself sets up a partial block, and calls a partial that is a function. */
  private invoke(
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
    if (name === '@partial-block') return invoke(target as Program | undefined);
    if (typeof target !== 'object') return render.within(name, invoke, target);
    const main: Program = () =>
      new Container(this.run, target, options.partials).main(context, options.data, options.depths);
    return render.within(name, invoke, main);
  }
}
