import { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  assignParams,
  asTemplateError,
  type Compiled,
  type Driver,
  isRecord,
  type Params,
  type Place,
  type RenderContext,
  RenderError,
  type Source,
} from '../../../src/core/driver-kit.js';
import { escaperWith, type Print, printerWith, printRaw } from '../../shared/print.js';
import { codeGeneratorOf } from '../compiler.js';
import type {
  AdmitProperty,
  CallOptions,
  CodeGenerator,
  Container,
  HandlebarsModule,
  Helper,
  Instance,
  Location,
  LookupProperty,
  NativeOptions,
  Program,
  Table,
  TemplateSpec,
} from '../engine.js';
import { partialsOf, syntaxError } from '../parser.js';
import {
  guardedEach,
  nativeHelper,
  type PlainCall,
  plainHelper,
  propertyGuard,
  TagPlace,
  testingHelper,
} from './helpers.js';

interface CompiledHandlebars extends Compiled {
  readonly program: Program;
}

const escapeText = escaperWith({ "'": '&#x27;', '`': '&#x60;', '=': '&#x3D;' });

/** A template shows its container only to its own code, so it runs once with a stand-in. */
function containerOf(template: Program, spec: TemplateSpec): Container {
  const { main } = spec;
  let container: Container | undefined;
  spec.main = (given) => {
    container = given;
    return '';
  };
  template({}, { partial: true });
  spec.main = main;
  return container as Container;
}

/** One instance of Handlebars, set up once instead of at every render. */
export class Environment {
  private readonly handlebars: Instance;
  private readonly native: NativeOptions;
  private readonly Generator: new () => CodeGenerator;
  private readonly admit: AdmitProperty;
  private readonly lookupProperty: LookupProperty = (parent, name) =>
    this.admit(parent, name, (parent as Table)[name]);
  private readonly print: Print;
  private readonly helpers: Table<Helper>;
  private readonly hooks: Table<Helper | undefined>;
  private readonly decorators: Table;
  private readonly partials: Table<Program> = Object.create(null);
  private readonly compileOptions: object;
  /** Rendering is synchronous, so the innermost render is the one that is running. */
  private current: RenderContext | undefined;

  constructor(engine: HandlebarsModule, driver: Driver) {
    const native: NativeOptions = driver.native;
    const { embedTagName } = driver.options;
    this.native = native;
    this.handlebars = engine.create();
    this.Generator = codeGeneratorOf(this.handlebars, embedTagName);
    this.admit = propertyGuard(native);
    this.print = printerWith(escapeText, this.handlebars.SafeString, printRaw);
    this.registerHelpers(driver);
    const { helperMissing, blockHelperMissing, ...callable } = this.handlebars.helpers;
    this.hooks = { helperMissing, blockHelperMissing };
    const hooks = native.allowCallsToHelperMissing ? this.hooks : {};
    this.helpers = Object.setPrototypeOf({ ...callable, ...hooks }, null);
    this.decorators = Object.assign(this.handlebars.decorators, native.decorators);
    const ours = [...Object.keys(driver.helpers), ...embedTagName].map((name) => [name, true]);
    this.compileOptions = {
      ...native,
      data: native.data !== false,
      noEscape: native.noEscape ?? driver.escape === 'none',
      knownHelpers: { ...Object.fromEntries(ours), ...native.knownHelpers },
    };
    for (const [name, text] of Object.entries(native.partials ?? {})) {
      this.partials[name] =
        typeof text === 'string' ? this.compile({ file: undefined, text }).program : text;
    }
  }

  compile(source: Source): CompiledHandlebars {
    const { handlebars } = this;
    const places: Place[] = [];
    const addPlace = ({ start }: Location): number =>
      places.push(new TagPlace(source, start.line, start.column + 1)) - 1;
    const options = { ...this.compileOptions, addPlace };
    let spec: TemplateSpec;
    try {
      const tree = handlebars.parse(source.text, options);
      const opcodes = new handlebars.Compiler().compile(tree, options);
      spec = new this.Generator().compile(opcodes, options, undefined, true);
    } catch (thrown) {
      throw syntaxError(thrown, source, handlebars);
    }
    const program = this.link(spec, source, places);
    return {
      program,
      object: handlebars.compile(source.text, this.compileOptions),
      render: (params, context) => this.render(program, params, context),
      includes: () =>
        partialsOf(handlebars.parse(source.text, options), source, Object.keys(this.partials)),
    };
  }

  private registerHelpers(driver: Driver): void {
    const { helpers } = this.handlebars;
    for (const name of ['if', 'with', 'blockHelperMissing']) {
      helpers[name] = testingHelper(helpers[name] as Helper);
    }
    helpers.each = guardedEach(helpers.each as Helper, new SizeGuard(driver));
    const section = helpers.blockHelperMissing as Helper;
    const register = (name: string, call: PlainCall): void => {
      helpers[name] = plainHelper(name, call, this.lookupProperty, section);
    };
    helpers.lookup = nativeHelper(helpers.lookup as Helper, this.lookupProperty);
    for (const [name, helper] of Object.entries(driver.helpers)) {
      register(name, (self, args) => helper.apply(self, args));
    }
    for (const [name, helper] of Object.entries(this.native.helpers ?? {})) {
      helpers[name] = nativeHelper(helper, this.lookupProperty);
    }
    for (const tag of driver.options.embedTagName) {
      // A bare `{{embed}}` names no component, so it is a param that was not given.
      register(tag, (_, args, place) =>
        args.length === 0 ? undefined : this.running().embed(args[0], args.slice(1), place),
      );
    }
  }

  private running(): RenderContext {
    if (this.current) return this.current;
    throw new RenderError('An embed needs output() or fill(), not a call of the engine itself');
  }

  private link(spec: TemplateSpec, source: Source, places: Place[]): Program {
    const template = this.handlebars.template(spec);
    const container = containerOf(template, spec);
    const invoke = container.invokePartial.bind(container);
    container.admit = this.admit;
    container.places = places;
    container.locate = asTemplateError;
    container.printRaw = printRaw;
    container.escapeExpression = this.print;
    container.lookupProperty = this.lookupProperty;
    container.invokePartial = (partial, context, options) =>
      this.invokePartial(invoke, partial, context, options, source);
    return (context, options) => {
      // A component that renders this template again must not take the inline partials away.
      const { partials } = container;
      try {
        return template(context, options);
      } finally {
        container.partials = partials;
      }
    };
  }

  private render(program: Program, root: Params, context: RenderContext): string {
    const { helpers, hooks, partials, decorators, current } = this;
    const given = this.native.data;
    const data = typeof given === 'object' ? { root, ...given } : { root };
    this.current = context;
    try {
      // As a partial, it takes the tables as they are instead of wrapping every helper anew.
      return program(root, { partial: true, helpers, hooks, partials, decorators, data });
    } finally {
      this.current = current;
    }
  }

  private invokePartial(
    invoke: Container['invokePartial'],
    partial: unknown,
    context: unknown,
    options: CallOptions,
    from: Source,
  ): string {
    const run = this.running();
    // The stock copy for named arguments would lose the getters and methods of a class.
    let scope = context;
    if (options.hash && isRecord(context)) {
      scope = assignParams(assignParams({}, context), options.hash);
      options.hash = undefined;
    }
    let target = this.handlebars.VM.resolvePartial(partial, scope, options);
    if (options.name === '@partial-block') return invoke(target, scope, options);
    const name = String(options.name ?? '(dynamic)');
    if (!target) {
      if (options.name === undefined) throw new RenderError('The name of this partial is not set');
      const included = options.fn
        ? run.includeIfExists<CompiledHandlebars>(name, from)
        : run.include<CompiledHandlebars>(name, from);
      target = included?.compiled.program;
    }
    return run.within(name, () => invoke(target, scope, options));
  }
}
