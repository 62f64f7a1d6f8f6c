import {
  asTemplateError,
  type Compiled,
  type IncludeReference,
  type Params,
  type Place,
  type RenderContext,
  type Source,
} from '../../../src/core/driver-kit.js';
import { templateName } from '../../shared/includes.js';
import type { CompilerClass, PlacingCompiler } from '../compiler/index.js';
import type { Callable, Callback, Environment, Frame, NunjucksModule } from '../engine.js';
import { parse, syntaxError } from '../parser.js';
import { type Body, Context, outputOf } from './context.js';
import type { Markup } from './markup.js';

export interface Settings {
  readonly nunjucks: NunjucksModule;
  readonly env: Environment;
  readonly runtime: object;
  readonly markup: Markup;
  readonly Compiler: CompilerClass;
  readonly helpers: ReadonlyMap<string, Callable>;
  readonly embedNames: readonly string[];
}

/** What the stock code for `extends` and `import` expects of a template. */
interface Link {
  blocks: Record<string, Body>;
  rootRenderFunc: Body;
  getExported(...args: [Callback<Params>] | [Params, Frame, Callback<Params>]): void;
}

const IS_MACRO = Symbol('macro');

/** A compiled file. Its code calls the methods from `locate` on, with the index of a place. */
export class NunjucksTemplate implements Compiled {
  readonly object: object;
  private readonly root: Body;
  private readonly blocks: [name: string, body: Body][];
  private readonly places: readonly Place[];
  private readonly references: IncludeReference[];

  constructor(
    private readonly source: Source,
    private readonly settings: Settings,
  ) {
    const { nunjucks, env, Compiler } = settings;
    const tree = parse(source, nunjucks, env);
    const compiler: PlacingCompiler = new Compiler(source, env.opts.throwOnUndefined);
    let bodies: Record<string, Body>;
    try {
      compiler.compile(tree);
      bodies = new Function('file', compiler.getCode())(this);
    } catch (thrown) {
      throw syntaxError(thrown, compiler.places.at(-1) ?? { source });
    }
    const { root, ...blocks } = bodies;
    this.root = root as Body;
    this.blocks = Object.entries(blocks).map(([name, body]) => [name.slice('b_'.length), body]);
    this.places = compiler.places;
    this.references = [...compiler.includes.values()];
    this.object = new nunjucks.Template(source.text, env, source.file);
  }

  render(params: Params, run: RenderContext): string {
    return this.run(new Context(this.settings.env, run, params));
  }

  includes(): IncludeReference[] {
    return this.references.toSorted((a, b) => Number(a.place.line) - Number(b.place.line));
  }

  locate(thrown: unknown, at: number): Error {
    return asTemplateError(thrown, this.places[at] ?? { source: this.source });
  }

  /** A macro of the template's goes before an embed, and a function in the params before a helper. */
  call(at: number, context: Context, name: string, callee: unknown, args: unknown[]): unknown {
    const { nunjucks, markup, helpers, embedNames } = this.settings;
    try {
      if (typeof callee === 'function' && IS_MACRO in callee) return callee.apply(context, args);
      if (embedNames.includes(name)) {
        const [component, ...values] = markup.componentArguments(args);
        return context.run.embed(component, values, this.places[at]);
      }
      if (typeof callee === 'function') return markup.callPlain(callee as Callable, context, args);
      return nunjucks.runtime.callWrap(helpers.get(name) ?? callee, name, context, args);
    } catch (thrown) {
      throw this.locate(thrown, at);
    }
  }

  filter(at: number, context: Context, name: string, args: unknown[]): unknown {
    try {
      return this.settings.env.getFilter(name).apply(context, args);
    } catch (thrown) {
      throw this.locate(thrown, at);
    }
  }

  /** A macro may be called from any file. The body of a `call` block is one without a name. */
  macro(body: Callable, name: string | undefined, { run }: Context, at: () => number): Callable {
    const invoke = (args: unknown[]): unknown => {
      try {
        return body(...args);
      } catch (thrown) {
        throw this.locate(thrown, at());
      }
    };
    const macro: Callable = (...args) =>
      name === undefined ? invoke(args) : run.within(name, () => invoke(args));
    return Object.assign(macro, { [IS_MACRO]: true });
  }

  include(context: Context, frame: Frame, value: unknown, isOptional: boolean): string {
    const { run } = context;
    const name = templateName(value);
    const included = isOptional
      ? run.includeIfExists<NunjucksTemplate>(name, this.source)
      : run.include<NunjucksTemplate>(name, this.source);
    if (!included) return '';
    return run.within(name, () => included.compiled.run(context.fork(), frame.push(true)));
  }

  /** Finds a parent or an import. */
  link(at: number, context: Context, value: unknown, done: Callback<Link>): void {
    const { env, run } = context;
    const name = templateName(value);
    const { compiled } = run.include<NunjucksTemplate>(name, this.source);
    const within = (render: () => string): string => {
      try {
        return run.within(name, render);
      } catch (thrown) {
        throw this.locate(thrown, at);
      }
    };
    done(null, {
      blocks: Object.fromEntries(compiled.blocks),
      rootRenderFunc(_, child, frame, runtime, finish) {
        const output = within(() => outputOf(compiled.root, child, frame, runtime));
        finish(null, output);
      },
      getExported(...args) {
        const hasContext = args.length === 3;
        const own = hasContext ? new Context(env, run, args[0]) : new Context(env, run, {});
        within(() => compiled.run(own, hasContext ? args[1].push() : undefined));
        (hasContext ? args[2] : args[0])(null, own.getExported());
      },
    });
  }

  private run(context: Context, frame = new this.settings.nunjucks.runtime.Frame()): string {
    for (const [name, block] of this.blocks) context.addBlock(name, block);
    frame.topLevel = true;
    return outputOf(this.root, context, frame, this.settings.runtime);
  }
}
