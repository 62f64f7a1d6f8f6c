import { embedComponent } from './components.js';
import type { Compiled, Included, RenderContext } from './driver.js';
import { TemplateNotFoundError } from './errors.js';
import { asTemplateError, limitError } from './failures.js';
import type { Caller, Page } from './page.js';
import { assignParams, isClassMember, type Params, queryOf } from './params.js';
import { SafeHtml } from './safe.js';
import type { Lookup } from './shelf.js';
import type { Place, Source } from './source.js';
import { Template } from './template.js';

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
    this.loaded ??= new Template({ page: this.page, params: assignParams({}, this.params) });
    return this.loaded;
  }

  get query(): Params | undefined {
    return this.page.entry.engine.driver.options.associateQuery ? queryOf(this.app) : undefined;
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
    };
    const site = { loader: page.loader, caller, containing: () => this.template };
    try {
      const at = place ?? { source: page.entry.source };
      return new SafeHtml(embedComponent(site, String(name ?? ''), args, at));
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
    const { budget } = this.inherited();
    if (this.includeDepth >= limits.includeDepth) throw limitError('includeDepth', limits);
    budget.spent += this.includeDepth + 1;
    if (budget.spent > limits.expansion) throw limitError('expansion', limits);
    this.includeDepth++;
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

export function outermostCaller(): Caller {
  return {
    app: undefined,
    signal: undefined,
    pending: undefined,
    depth: 0,
    budget: { spent: 0 },
    profile: undefined,
  };
}
