import { type Caller, outermostCaller } from './scope.js';
import { runComponent } from '../components/handler.js';
import type { Compiled, Included, RenderContext } from '../driver.js';
import { type ChainStep, TemplateNotFoundError } from '../errors.js';
import { asTemplateError, limitError } from '../failures.js';
import { associatedQuery, type Page } from './page.js';
import { assignParams, isClassMember, type Params } from './params.js';
import { assertSettled } from './pending.js';
import { SafeHtml } from '../safe.js';
import type { Lookup } from '../cache/compiled-cache.js';
import type { Place, Source } from '../source.js';
import { Template } from './loaded-template.js';

const NO_STEPS: readonly ChainStep[] = [];
let lastRound = 0;

/** One render of one template. It is made for every output, so it does nothing until asked. */
export class Run implements RenderContext {
  private includeDepth = 0;
  private round = 0;

  constructor(
    private readonly page: Page,
    private readonly params: Params,
    private loaded?: Template,
    private caller?: Caller,
    /** A page and its layout get the same params, and each uses only some. */
    private readonly sharesParams = false,
    /** The includes and the layout around this point, innermost first, for a late failure. */
    private steps: readonly ChainStep[] = NO_STEPS,
  ) {}

  render(): string {
    const { entry, profile } = this.page;
    const { driver } = entry.engine;
    try {
      const query = driver.options.associateQuery && !driver.readsQuery && this.query;
      const params = query ? assignParams(query, this.params) : this.params;
      const output = entry.compiled.render(params, this);
      const { limits } = profile.settings;
      if (output.length > limits.outputSize) throw limitError('outputSize', limits);
      return output;
    } catch (thrown) {
      const error = asTemplateError(thrown, { source: entry.source });
      error.type ??= driver.type;
      throw error;
    }
  }

  get app(): unknown {
    return this.page.app ?? this.caller?.app;
  }

  get template(): Template {
    this.page.entry.isInspected = true;
    this.loaded ??= new Template({ page: this.page, params: assignParams({}, this.params) });
    return this.loaded;
  }

  get query(): Params | undefined {
    return associatedQuery(this.page, this.app);
  }

  embed(name: unknown, args: readonly unknown[], place?: Place): SafeHtml {
    const { page } = this;
    const outer = this.inherited();
    const isOwn = page.profile !== page.loader.profile;
    const caller: Caller = {
      ...outer,
      app: this.app,
      signal: outer.signal ?? page.signal,
      profile: isOwn ? page.profile : outer.profile,
      options: page.handedDown ?? outer.options,
    };
    const site = { loader: page.loader, caller, containing: () => this.template };
    try {
      assertSettled(name, 'The name of an embed');
      const origin = {
        place: place ?? { source: page.entry.source },
        type: page.entry.engine.driver.type,
        steps: this.steps,
      };
      return new SafeHtml(runComponent(site, String(name ?? ''), args, origin));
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
      if (lookup.source) lookup.entry ??= this.page.shelf.compiled(lookup.source);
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
    const { limits } = this.page.profile.settings;
    const { budget, pending } = this.inherited();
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
    if (this.sharesParams || this.page.optionalParams?.has(name)) return true;
    return isClassMember(this.params, name);
  }

  private inherited(): Caller {
    this.caller ??= outermostCaller();
    return this.caller;
  }

  private lookUp(name: string, from: Source): Lookup {
    this.round ||= ++lastRound;
    return this.page.shelf.lookUp(name, from, this.round);
  }
}
