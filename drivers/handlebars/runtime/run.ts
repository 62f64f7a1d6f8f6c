import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import type { IncludeRole, RenderContext, Source } from '../../../src/core/driver-kit.js';
import type { Instance, NativeOptions, Program, RunOptions, Table } from '../engine.js';
import { Container } from './container.js';
import type { HelperTables } from './helpers.js';
import type { Members } from './members.js';
import { type RegisteredPartials, tableBehind, tableWith } from './partials.js';
import type { Linked, Run } from './reader.js';

/** What a run needs of its environment. */
export interface Surroundings {
  /** The instance that the package exports, which applications hand to libraries of helpers. */
  readonly exported: Instance;
  readonly handlebars: Instance;
  readonly members: Members;
  readonly guard: SizeGuard;
  readonly native: NativeOptions;
  /** Nothing if the application has no way to register one. */
  readonly partials: RegisteredPartials | undefined;
  /** Rendering is synchronous, so the innermost run is the one that is running. */
  current: TemplateRun | undefined;
}

/** The `@` variables of a whole template. */
function rootFrame(root: unknown, given: Table | undefined, handlebars: Instance): Table {
  if (!given) return { root };
  return 'root' in given ? given : Object.assign(handlebars.createFrame(given), { root });
}

/** One render of one template, with its partials. */
export class TemplateRun implements Run {
  readonly handlebars: Instance;
  readonly members: Members;
  readonly guard: SizeGuard;
  private forStock: RunOptions | undefined;

  constructor(
    private readonly around: Surroundings,
    private readonly page: Linked,
    readonly context: RenderContext,
    readonly helpers: HelperTables,
    /** Whether it has helpers in Handlebars' own form, which may look for a partial themselves. */
    private readonly isExtended: boolean,
  ) {
    this.handlebars = around.handlebars;
    this.members = around.members;
    this.guard = around.guard;
  }

  get isCurrent(): boolean {
    return this.around.current === this;
  }

  render(root: unknown, given: Table | undefined): string {
    const data = rootFrame(root, given && { ...given }, this.handlebars);
    return this.enter(() => new Container(this, this.page).main(root, data));
  }

  resume(call: () => string): string {
    return this.enter(this.context.bind(call));
  }

  find(
    name: string,
    from: Source,
    isOptional: boolean,
    role?: IncludeRole,
  ): Linked | Program | undefined {
    const registered = this.around.partials?.get(name);
    if (typeof registered === 'function') return this.foreign(registered);
    if (registered) return registered;
    const { context } = this;
    const included = isOptional
      ? context.includeIfExists(name, from, role)
      : context.include(name, from);
    return included?.compiled as Linked | undefined;
  }

  foreign(partial: Program): Program {
    return (context, options) => {
      this.forStock ??= this.stockOptions();
      const partials = { ...this.forStock.partials, ...options?.partials };
      return partial(context, { ...options, ...this.forStock, partials, partial: false });
    };
  }

  /** A partial or a template as a function, for a helper to call. It is mostly a page's parent. */
  programNamed(name: string): Program | undefined {
    const target = this.find(name, this.page.source, true, 'layout');
    if (typeof target !== 'object') return target;
    return (context, options) => {
      const data = rootFrame(context, options?.data, this.handlebars);
      const main = (): string => new Container(this, target).main(context, data);
      return this.resume(() => this.context.within(name, main));
    };
  }

  private enter(call: () => string): string {
    const { around } = this;
    const { current } = around;
    around.current = this;
    try {
      return this.isExtended && current !== this ? this.lendingTemplates(call) : call();
    } finally {
      around.current = current;
    }
  }

  /** For the time of the call, helpers that were made for the package's instance find our templates. */
  private lendingTemplates(call: () => string): string {
    const { exported, partials: registered } = this.around;
    const { partials } = exported;
    const table = tableBehind(partials);
    exported.partials = tableWith(table, (name) =>
      Object.hasOwn(table, name) && !registered?.get(name) ? undefined : this.programNamed(name),
    );
    try {
      return call();
    } finally {
      exported.partials = partials;
    }
  }

  /** The options with which a template that Handlebars has compiled sets up its own container. */
  private stockOptions(): RunOptions {
    const { native, partials } = this.around;
    const { own, callable, hooks } = this.helpers;
    const entries = (partials?.names() ?? []).map((name): [string, Program] => [
      name,
      (context, options) => (this.programNamed(name) as Program)(context, options),
    ]);
    const { decorators } = this.handlebars;
    const { data: _, ...settings } = native;
    const options = { ...settings, helpers: { ...own, ...callable, ...hooks }, decorators };
    return { ...options, partials: Object.fromEntries(entries) };
  }
}
