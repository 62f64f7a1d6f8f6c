import type { Part } from '../../src/compiler/flat/call-text.js';
import { flatDialect } from '../../src/compiler/flat/dialect.js';
import { renderGuard } from '../../src/compiler/flat/rescan.js';
import type { Dialect, RuntimeFunction } from '../../src/compiler/generator/dialect.js';
import { type Program, TreeDriver } from '../../src/compiler/tree-driver.js';
import {
  asTemplateError,
  type CompileContext,
  type Compiled,
  limitError,
  type Params,
  type Place,
  printLater,
  type RenderContext,
  RenderError,
  type Source,
  type Template,
} from '../../src/core/driver-kit.js';
import { perlPrinters } from '../../src/perl/printers.js';
import { type FillInOptions, optionsSchema } from './options.js';
import { type FillInTree, parseFillIn } from './parser.js';
import type { HookSettings } from './runtime/fillers.js';
import { fillersOf } from './runtime/fillers.js';
import { TagScanner } from './runtime/scanner.js';
import {
  builtParam,
  type Filled,
  type Fillers,
  fillTag,
  rescanned,
  withoutEmptyEnd,
  writesSigil,
} from './runtime/tags.js';

/** What a `FillIn` adds to the render of its template. */
export interface Session {
  readonly settings: HookSettings;
  readonly write?: ((piece: string) => void) | undefined;
}

export interface FillInProgram extends Program {
  readonly options: FillInOptions;
  /** The templates that a `FillIn` is interpreting. */
  readonly sessions: Map<Template, Session>;
}

/** Text::FillIn: `[[$name]]`, `[[&function(args)]]`, and tags with sigils of the user's. */
export default class FillInDriver extends TreeDriver<FillInOptions> {
  static override readonly type = 'fill-in';
  static override readonly extensions = ['.fillin'];
  static override readonly schema = optionsSchema;

  override parse(source: Source): FillInTree {
    const syntax = { ...this.options, escape: this.escape, limits: this.limits };
    return parseFillIn(source, syntax);
  }

  override compile(source: Source, context: CompileContext): Compiled {
    const compiled = super.compile(source, context);
    const { options } = this;
    const sessions = new Map<Template, Session>();
    const object: FillInProgram = { ...(compiled.object as Program), options, sessions };
    const render = (params: Params, run: RenderContext): string => {
      const session = sessions.size > 0 ? sessions.get(run.template) : undefined;
      if (!session && this.escape === 'html') return compiled.render(params, run);
      return this.scan(object.tree as FillInTree, params, run, session);
    };
    return { object, render };
  }

  protected override dialectFor(): Dialect {
    const functions: Record<string, RuntimeFunction> = Object.create(null);
    for (const [name, helper] of Object.entries(this.helpers)) {
      functions[name] = (...args: unknown[]) => helper(...withoutEmptyEnd(args));
    }
    const fill = (
      content: Part<Filled>[],
      params: Params,
      run: RenderContext,
      at: Place,
    ): unknown => {
      const mayEmbed = (): boolean => writesSigil(content);
      return fillTag(
        content,
        params,
        this.fillers(this.options, run, () => at, mayEmbed),
      );
    };
    return {
      ...flatDialect,
      functions,
      operators: { ...flatDialect.operators, builtParam },
      expressions: {
        ...flatDialect.expressions,
        hookTag({ content, at }, code) {
          const parts = content.map((part) =>
            typeof part === 'string' ? code.literal(part) : `{ value: ${code.expression(part)} }`,
          );
          const list = `[${parts.join(', ')}]`;
          return code.call(fill, list, 'params', 'context', code.bind(at, 'place'));
        },
      },
    };
  }

  private fillers(
    settings: HookSettings,
    run: RenderContext,
    place: () => Place,
    mayEmbed: () => boolean,
  ): Fillers {
    return fillersOf(settings, {
      helpers: this.helpers,
      embedTagName: this.options.embedTagName,
      embed(name, args) {
        if (mayEmbed()) return run.embed(name, args, place());
        throw new RenderError('A value cannot embed a component. Write the embed in the template');
      },
    });
  }

  /** Renders tag by tag, where values are scanned again or a `FillIn` has a say. */
  private scan(tree: FillInTree, params: Params, run: RenderContext, session?: Session): string {
    const { source, embedArgumentEnds, writtenSigilEnds } = tree;
    const { options, limits } = this;
    const printNow = perlPrinters[this.escape];
    const print = (value: unknown): string =>
      value instanceof Promise ? printLater(value, printNow, latestTag()) : printNow(value);
    const latestTag = (): Place => {
      const before = scanner.offset - options.Rdelim.length - options.Ldelim.length;
      return { source, offset: Math.max(0, source.text.lastIndexOf(options.Ldelim, before)) };
    };
    const mayEmbed = (): boolean => !scanner.isInValue && writtenSigilEnds.has(scanner.offset);
    const fillers = this.fillers(session?.settings ?? options, run, latestTag, mayEmbed);
    let out = '';
    let size = 0;
    const scanner: TagScanner<Filled> = new TagScanner<Filled>(source.text, options, {
      guard: renderGuard(limits),
      write(part) {
        const text = typeof part === 'string' ? part : print(part.value);
        size += text.length;
        if (size > limits.outputSize) throw limitError('outputSize', limits);
        if (!session?.write) out += text;
        else if (text !== '') session.write(text);
      },
      fill: (content) => {
        const value = fillTag(content, params, fillers);
        const isData =
          this.escape === 'html' ||
          value instanceof Promise ||
          embedArgumentEnds.has(scanner.offset);
        return isData ? { value } : rescanned(value, options.Ldelim);
      },
    });
    try {
      scanner.run();
    } catch (thrown) {
      throw asTemplateError(thrown, latestTag());
    }
    return out;
  }
}
