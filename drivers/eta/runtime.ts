import type { Eta, TemplateFunction } from 'eta';
import {
  type Compiled,
  type IncludeRole,
  type Params,
  type RenderContext,
  RenderError,
} from '../../src/core/driver-kit.js';
import { templateName } from '../shared/includes.js';
import type { Linked } from '../shared/javascript/compile.js';
import { Frame, USE_ASYNC } from '../shared/javascript/frame.js';
import { Scope } from '../shared/javascript/scope.js';

export interface CompiledEta extends Compiled {
  readonly linked: Linked;
  readonly eta: Eta;
  /** Whether it needs a whole instance as its `this`, and whole `options`. */
  readonly seesEngine: boolean;
}

/** Eta hands these on to includes, and adds the `blocks` for a layout. */
type Options = object | undefined;

/** It is also the `this` of a template, on which Eta's own code reads `config` and calls `render`. */
export class EtaFrame extends Frame {
  /** The place that has chosen the layout. */
  layoutAt = -1;

  constructor(
    private readonly compiled: CompiledEta,
    scope: Scope,
    context: RenderContext,
    page: Frame | undefined,
    private readonly options: Options,
  ) {
    super(compiled.linked, scope, context, page);
  }

  get config(): Eta['config'] {
    return this.compiled.eta.config;
  }

  render(template: unknown, data: unknown, options: Options): unknown {
    return this.renderAs('partial', template, data, options, false);
  }

  renderAsync(template: unknown, data: unknown, options: Options): unknown {
    if (this.context.isAsync) return this.renderAs('partial', template, data, options, true);
    throw new RenderError(`A synchronous call cannot wait for includeAsync(). ${USE_ASYNC}`);
  }

  renderLayout(template: unknown, body: string, data: unknown, options: Options): unknown {
    this.at = this.layoutAt;
    const scope = this.overLiteral({ body }).over(data);
    return this.renderAs('layout', template, scope, options, false);
  }

  /** As `{ ...data }`, but with the members of a class. Each getter runs once, and only if it is read. */
  copyOf(data: unknown): Params {
    const copy = Scope.ofCopy(data).whole();
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(copy))) {
      let kept: { value: unknown } | undefined;
      const once = (): unknown => {
        kept ??= { value: get?.() };
        return kept.value;
      };
      if (get) Object.defineProperty(copy, name, { get: once });
    }
    return copy;
  }

  /** What `output` or a custom tag adds, which may well be the word "null". */
  appended(value: unknown): unknown {
    return value === undefined || value === null ? value : this.raw(value);
  }

  protected callMain(): unknown {
    const { main, source } = this.linked;
    if (!this.compiled.seesEngine) return main.call(this, this, this.options);
    const options = { ...this.options, async: this.context.isAsync, filepath: source.file };
    return main.call(this.asEngine(), this, options);
  }

  protected override get includesFollowData(): boolean {
    return true;
  }

  /** The instance, with our way to other templates. */
  private asEngine(): Eta {
    const { helpers } = this.linked.language;
    const get = (_: object, name: string): unknown => this.bound(helpers[name]);
    return Object.assign(Object.create(this.compiled.eta), {
      helpers: this.linked.resumes ? new Proxy(helpers, { get }) : helpers,
      render: this.render.bind(this),
      renderAsync: this.renderAsync.bind(this),
    });
  }

  private renderAs(
    role: IncludeRole,
    template: unknown,
    data: unknown,
    options: Options,
    promises: boolean,
  ): unknown {
    const scope = data instanceof Scope ? data : Scope.ofCopy(data);
    if (typeof template === 'function') {
      return this.runStock('(function)', template as TemplateFunction, scope, options, promises);
    }
    const name = templateName(template);
    const loaded = name[0] === '@' && this.loadedTemplate(name);
    if (loaded) return this.runStock(name, loaded, scope, options, promises);
    const { context, page } = this;
    const { compiled } = context.include<CompiledEta>(name, this.linked.source, role);
    if (promises || this.mustWaitFor(compiled.linked)) {
      return this.enterLater(name, compiled, scope, options);
    }
    return this.enter(name, new EtaFrame(compiled, scope, context, page, options));
  }

  private enterLater(name: string, compiled: CompiledEta, scope: Scope, options: Options): unknown {
    return this.enterAsync(name, (inner) =>
      new EtaFrame(compiled, scope, inner, this.page, options).run(),
    );
  }

  /** What `configure` has given to `loadTemplate`. */
  private loadedTemplate(name: string): TemplateFunction | undefined {
    const { templatesSync, templatesAsync } = this.compiled.eta;
    return templatesSync.get(name) ?? (this.context.isAsync ? templatesAsync.get(name) : undefined);
  }

  /** Runs a function that Eta itself has compiled. */
  private runStock(
    name: string,
    template: TemplateFunction,
    scope: Scope,
    options: Options,
    promises: boolean,
  ): unknown {
    const run = (): unknown => template.call(this.asEngine(), scope.whole(), options ?? {});
    const { context } = this;
    return promises ? this.enterAsync(name, run) : context.bind(() => context.within(name, run))();
  }
}
