import { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  type Compiled,
  type Driver,
  type Params,
  type RenderContext,
  RenderError,
  type Source,
} from '../../../src/core/driver-kit.js';
import { configureEngine } from '../../shared/options.js';
import { type Generate, type Generated, generatorOf } from '../compiler/index.js';
import type { Body, Instance, NativeOptions, TemplateSpec } from '../engine.js';
import { checkedOptions, compileOptionsOf, extendsEngine, LAYOUT_HELPERS } from '../options.js';
import { parse, partialsOf, syntaxError } from '../parser.js';
import { Helpers } from './helpers.js';
import { TagLocation } from './location.js';
import { type Members, membersUnder } from './members.js';
import { RegisteredPartials, tableWith } from './partials.js';
import type { Linked } from './reader.js';
import { type Surroundings, TemplateRun } from './run.js';

/** One instance of Handlebars, set up once instead of at every render. */
export class Environment implements Surroundings {
  readonly native: NativeOptions;
  readonly members: Members;
  readonly guard: SizeGuard;
  readonly partials: RegisteredPartials | undefined;
  current: TemplateRun | undefined;
  private loaded: Instance | undefined;
  private readonly helpers: Helpers;
  private readonly isExtended: boolean;
  private readonly generate: Generate;
  private readonly compileOptions: NativeOptions;

  constructor(
    readonly handlebars: Instance,
    private readonly driver: Driver,
    private readonly loadExported: () => Instance,
  ) {
    const native = checkedOptions(driver, driver.native);
    this.native = native;
    this.isExtended = extendsEngine(native);
    this.members = membersUnder(native);
    this.guard = new SizeGuard(driver);
    this.helpers = new Helpers(handlebars, driver, this.members.lookupProperty, () =>
      this.running(),
    );
    Object.assign(handlebars.decorators, native.decorators);
    configureEngine(driver, handlebars);
    this.generate = generatorOf(handlebars, [...driver.options.embedTagName, ...LAYOUT_HELPERS]);
    this.compileOptions = compileOptionsOf(driver, native);
    this.partials = this.isExtended ? this.registeredPartials() : undefined;
  }

  get exported(): Instance {
    this.loaded ??= this.loadExported();
    return this.loaded;
  }

  compile(source: Source): Compiled & Linked {
    const { handlebars, compileOptions } = this;
    const linked = this.link(source);
    return {
      ...linked,
      object: handlebars.compile(source.text, compileOptions),
      render: (params, context) => this.render(linked, params, context),
      includes: () =>
        partialsOf(parse(source, handlebars, compileOptions), source, this.partials?.names() ?? []),
    };
  }

  private registeredPartials(): RegisteredPartials {
    const { handlebars } = this;
    const tables = [this.native.partials ?? {}, handlebars.partials];
    const partials = new RegisteredPartials(tables, (text) => this.link({ file: undefined, text }));
    partials.compileAll();
    handlebars.partials = tableWith(handlebars.partials, (name) =>
      this.current?.programNamed(name),
    );
    return partials;
  }

  private generated(source: Source): Generated {
    const { handlebars, compileOptions } = this;
    try {
      return this.generate(parse(source, handlebars, compileOptions), compileOptions);
    } catch (thrown) {
      throw syntaxError(thrown, source, handlebars);
    }
  }

  private link(source: Source): Linked {
    const { code, locations } = this.generated(source);
    const make = this.driver.host.makeFunction(['places'], code) as (
      places: object,
    ) => TemplateSpec;
    const spec = make(locations.map((location) => new TagLocation(location, source)));
    for (const [index, body] of Object.entries(spec)) {
      if (/^\d+$/.test(index)) (body as Body).decorator = spec[`${Number(index)}_d`];
    }
    return { spec, source };
  }

  private running(): RenderContext {
    if (this.current) return this.current.context;
    throw new RenderError('An embed needs output() or fill(), not a call of the engine itself');
  }

  private render(page: Linked, params: Params, context: RenderContext): string {
    const { helpers, data = this.native.data }: NativeOptions = context.native;
    const ofLoad =
      helpers === this.native.helpers
        ? undefined
        : checkedOptions(this.driver, { helpers }).helpers;
    const isExtended = this.isExtended || ofLoad !== undefined;
    const run = new TemplateRun(this, page, context, this.helpers.tables(ofLoad), isExtended);
    const output = run.render(params, typeof data === 'object' ? data : undefined);
    return this.native.trim ? output.trim() : output;
  }
}
