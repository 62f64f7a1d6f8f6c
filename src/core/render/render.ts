import type { IncludeLookup } from '../cache/compiled-cache.js';
import type { Compiled, Included, RenderContext } from '../driver.js';
import { type ChainStep, TemplateNotFoundError } from '../errors.js';
import { asTemplateError, limitError } from '../failures.js';
import { handedDown } from '../lookup/load-options.js';
import { SafeHtml } from '../safe.js';
import type { Place, Source } from '../source.js';
import type { Params, Template } from '../template.js';
import { appOf, associatedQuery, failureOfPage, type Page } from './page.js';
import { assignParams, isClassMember } from './params.js';
import { assertSettled } from './pending.js';
import { outermostScope, type Scope } from './scope.js';

const NO_STEPS: readonly ChainStep[] = [];
let lastRound = 0;

/** One render of one template. It is made for every output, so it does nothing until asked. */
export class Render implements RenderContext {
  private includeDepth = 0;
  private round = 0;

  constructor(
    readonly page: Page,
    readonly template: Template,
    readonly params: Params,
    private inherited: Scope | undefined,
    /** A page and its layout get the same params, and each uses only some. */
    private readonly sharesParams = false,
    /** The includes and the layout around this point, innermost first, for a late failure. */
    private steps: readonly ChainStep[] = NO_STEPS,
  ) {}

  run(): string {
    const { entry, settings } = this.page;
    const { driver } = entry;
    try {
      const query = driver.options.associateQuery && !driver.readsQuery && this.query;
      const params = query ? assignParams(query, this.params) : this.params;
      const output = entry.compiled.render(params, this);
      const { limits } = settings;
      if (output.length > limits.outputSize) throw limitError('outputSize', limits);
      return output;
    } catch (thrown) {
      throw failureOfPage(thrown, this.page);
    }
  }

  get scope(): Scope {
    this.inherited ??= outermostScope(this.page.loader);
    return this.inherited;
  }

  get app(): unknown {
    return appOf(this.page) ?? this.inherited?.app;
  }

  get query(): Params | undefined {
    return associatedQuery(this.page, this.app);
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
      const origin = {
        place: place ?? { source: page.entry.source },
        type: page.entry.driver.type,
        steps: this.steps,
      };
      return new SafeHtml(loader.embed(scope, String(name ?? ''), args, origin));
    } catch (thrown) {
      // Without a place, the driver may know the include that the tag is in.
      throw asTemplateError(thrown, place);
    }
  }

  include<Result extends Compiled>(name: string, from: Source): Included<Result> {
    const included = this.includeIfExists<Result>(name, from);
    if (included) return included;
    throw new TemplateNotFoundError(name, this.lookUp(name, from).tried);
  }

  includeIfExists<Result extends Compiled>(
    name: string,
    from: Source,
  ): Included<Result> | undefined {
    try {
      const lookup = this.lookUp(name, from);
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

  within<Result>(name: string, render: () => Result): Result {
    const { limits } = this.page.settings;
    const { budget, pending } = this.scope;
    const { steps } = this;
    if (this.includeDepth >= limits.includeDepth) throw limitError('includeDepth', limits);
    budget.spent += this.includeDepth + 1;
    if (budget.spent > limits.expansion) throw limitError('expansion', limits);
    this.includeDepth++;
    if (pending) this.steps = [{ kind: 'include', name }, ...steps];
    try {
      const output = render();
      if (typeof output === 'string' && output.length > limits.outputSize) {
        throw limitError('outputSize', limits);
      }
      return output;
    } catch (thrown) {
      throw asTemplateError(thrown).addStep('include', name);
    } finally {
      this.includeDepth--;
      this.steps = steps;
    }
  }

  isOptionalParam(name: string): boolean {
    if (this.sharesParams || this.page.optionalParams.includes(name)) return true;
    return isClassMember(this.params, name);
  }

  private lookUp(name: string, from: Source): IncludeLookup {
    this.round ||= ++lastRound;
    return this.page.cache.lookUp(this.page.entry.driver, name, from, this.round);
  }
}
