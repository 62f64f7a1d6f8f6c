import type { IncludeLookup } from '../cache/compiled-cache.js';
import type { Compiled, Included, IncludeRole, RenderContext } from '../driver.js';
import { type ChainStep, TemplateNotFoundError } from '../errors.js';
import { asTemplateError, limitError } from '../failures.js';
import { handedDown } from '../lookup/load-options.js';
import { SafeHtml } from '../safe.js';
import type { Place, Source } from '../source.js';
import type { Params, Template } from '../template.js';
import type { HelperContext } from '../types.js';
import { appOf, associatedQuery, failureOfPage, type Page } from './page.js';
import { assignParams, isClassMember } from './params.js';
import { assertSettled, type Origin } from './pending.js';
import { outermostScope, type Scope, signalIn } from './scope.js';

let lastRound = 0;
let current: Render | undefined;

/** The render whose template is running at this moment. */
export function currentRender(): Render | undefined {
  return current;
}

/** One render of one template. It is made for every output, so it does nothing until asked. */
export class Render implements RenderContext {
  /** What the template has asked for with `useLayout`. */
  chosenLayouts: readonly string[] | undefined;
  /** The includes around this point, outermost first. */
  private includes: string[] | undefined;
  /** A loop asks for the same include again and again. */
  private lastLookup: IncludeLookup | undefined;
  private round = 0;
  private forHelpers: HelperContext | undefined;
  /** The render of the whole template, if this one is of an include that waits. */
  private whole: Render | undefined;

  constructor(
    readonly page: Page,
    readonly template: Template,
    readonly params: Params,
    private inherited: Scope | undefined,
    /** A page and its layout get the same params, and each uses only some. */
    private readonly sharesParams: boolean,
  ) {}

  run(): string {
    const before = current;
    current = this;
    try {
      return this.sized(this.page.entry.compiled.render(this.engineParams(), this));
    } catch (thrown) {
      throw failureOfPage(thrown, this.page);
    } finally {
      current = before;
    }
  }

  /** As `run`, but lets an engine that can wait do so. */
  runSoon(): string | Promise<string> {
    const { compiled } = this.page.entry;
    if (!compiled.renderAsync || !this.isAsync) return this.run();
    const fail = (thrown: unknown): never => {
      throw failureOfPage(thrown, this.page);
    };
    try {
      const output = this.bind(compiled.renderAsync).call(compiled, this.engineParams(), this);
      if (typeof output === 'string') return this.sized(output);
      return output.then((text) => this.sized(text)).catch(fail);
    } catch (thrown) {
      return fail(thrown);
    }
  }

  get scope(): Scope {
    this.inherited ??= outermostScope(this.page.loader);
    return this.inherited;
  }

  get isAsync(): boolean {
    return this.inherited?.pending?.isOpen === true;
  }

  get app(): unknown {
    return appOf(this.page) ?? this.inherited?.app;
  }

  get query(): Params | undefined {
    return associatedQuery(this.page, this.app);
  }

  get native(): Readonly<Record<string, unknown>> {
    const { settings, options, entry } = this.page;
    const { native } = settings.driverOf(entry.driver.type);
    const own = options.drivers?.[entry.driver.type];
    return own ? { ...native, ...own } : native;
  }

  get helperContext(): HelperContext {
    this.forHelpers ??= new ContextOfHelper(this);
    return this.forHelpers;
  }

  chooseLayouts(names: readonly string[]): void {
    (this.whole ?? this).chosenLayouts = names;
  }

  bind<Args extends unknown[], Result>(call: (...args: Args) => Result): (...args: Args) => Result {
    const render = this;
    return function (this: unknown, ...args: Args): Result {
      const before = current;
      current = render;
      try {
        return call.apply(this, args);
      } finally {
        current = before;
      }
    };
  }

  originAt(place: Place | undefined): Origin {
    const { entry, asLayout } = this.page;
    const names = this.includes?.toReversed() ?? [];
    const steps = names.map((name): ChainStep => ({ kind: 'include', name }));
    if (asLayout !== undefined) steps.push({ kind: 'layout', name: asLayout });
    return { place: place ?? { source: entry.source }, type: entry.driver.type, steps };
  }

  embed(name: unknown, args: readonly unknown[], place?: Place): SafeHtml {
    const { page, scope: outer } = this;
    const { loader, settings, options } = page;
    const scope: Scope = {
      ...outer,
      loader,
      settings: settings === loader.settings ? outer.settings : settings,
      options: handedDown(options) ?? outer.options,
      containing: this.template,
      app: this.app,
      signal: outer.signal ?? options.signal,
    };
    try {
      assertSettled(name, 'The name of an embed');
      return new SafeHtml(loader.embed(scope, String(name ?? ''), args, this.originAt(place)));
    } catch (thrown) {
      // Without a place, the driver may know the include that the tag is in.
      throw asTemplateError(thrown, place);
    }
  }

  include<Result extends Compiled>(
    name: string,
    from: Source,
    role?: IncludeRole,
  ): Included<Result> {
    const included = this.includeIfExists<Result>(name, from, role);
    if (included) return included;
    throw new TemplateNotFoundError(name, this.lookUp(name, from, role).tried);
  }

  includeIfExists<Result extends Compiled>(
    name: string,
    from: Source,
    role?: IncludeRole,
  ): Included<Result> | undefined {
    try {
      const lookup = this.lookUp(name, from, role);
      const { driver, source } = lookup;
      if (source) lookup.entry ??= this.page.cache.compiled({ driver, source });
      return lookup.entry as Included<Result> | undefined;
    } catch (thrown) {
      throw asTemplateError(thrown).addStep('include', name);
    }
  }

  read(name: string, from: Source): Source {
    const { source, tried } = this.lookUp(name, from);
    if (source) return source;
    throw new TemplateNotFoundError(name, tried);
  }

  within<Result, A, B, C>(
    name: string,
    render: (a: A, b: B, c: C) => Result,
    a?: A,
    b?: B,
    c?: C,
  ): Result {
    const includes = this.charged();
    includes.push(name);
    try {
      return this.sized(render(a as A, b as B, c as C));
    } catch (thrown) {
      throw asTemplateError(thrown).addStep('include', name);
    } finally {
      includes.pop();
    }
  }

  async withinAsync<Result>(
    name: string,
    render: (context: RenderContext) => Result | Promise<Result>,
  ): Promise<Result> {
    const inner = new Render(this.page, this.template, this.params, this.scope, this.sharesParams);
    inner.includes = [...this.charged(), name];
    inner.whole = this.whole ?? this;
    inner.round = this.round;
    try {
      return this.sized(await inner.bind(render)(inner));
    } catch (thrown) {
      throw asTemplateError(thrown).addStep('include', name);
    }
  }

  isOptionalParam(name: string): boolean {
    if (this.sharesParams || this.page.optionalParams.includes(name)) return true;
    const isListed = Object.getOwnPropertyDescriptor(this.params, name)?.enumerable;
    return isListed === false || isClassMember(this.params, name);
  }

  private engineParams(): Params {
    const { driver } = this.page.entry;
    const query = driver.options.associateQuery && !driver.readsQuery && this.query;
    return query ? assignParams(query, this.params) : this.params;
  }

  private sized<Output>(output: Output): Output {
    const { limits } = this.page.settings;
    if (typeof output !== 'string' || output.length <= limits.outputSize) return output;
    throw limitError('outputSize', limits);
  }

  /** Counts one more include against the limits, and gives those around it. */
  private charged(): string[] {
    const { limits } = this.page.settings;
    const { budget } = this.scope;
    this.includes ??= [];
    const depth = this.includes.length;
    if (depth >= limits.includeDepth) throw limitError('includeDepth', limits);
    budget.spent += depth + 1;
    if (budget.spent > limits.expansion) throw limitError('expansion', limits);
    return this.includes;
  }

  private lookUp(name: string, from: Source, role: IncludeRole = 'partial'): IncludeLookup {
    const last = this.lastLookup;
    if (last?.from === from && last.name === name && last.role === role) return last;
    this.round ||= ++lastRound;
    this.lastLookup = this.page.cache.lookUp(this.page.entry.driver, name, from, role, this.round);
    return this.lastLookup;
  }
}

class ContextOfHelper implements HelperContext {
  readonly app: unknown;
  readonly params: Readonly<Params>;
  readonly #render: Render;
  #signal: AbortSignal | undefined;

  constructor(render: Render) {
    this.app = render.app;
    this.params = render.params;
    this.#render = render;
  }

  get signal(): AbortSignal {
    const { scope, page } = this.#render;
    this.#signal ??= signalIn({ ...scope, signal: scope.signal ?? page.options.signal });
    return this.#signal;
  }
}
