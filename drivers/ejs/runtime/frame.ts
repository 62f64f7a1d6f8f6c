import {
  type Compiled,
  type Included,
  type Limits,
  limitError,
  lineAndColumn,
  type RenderContext,
  type Source,
  setParam,
} from '../../../src/core/driver-kit.js';
import { templateName } from '../../shared/includes.js';
import type { Linked } from '../../shared/javascript/compile.js';
import { Frame } from '../../shared/javascript/frame.js';
import type { Scope } from '../../shared/javascript/scope.js';
import type { Print } from '../../shared/print.js';
import { Blocks, findPartial, TOP } from './mate.js';

export interface Settings {
  readonly escape: Print;
  /** The `this` of a template. */
  readonly self: unknown;
  /** Under EJS's option `async`, every include gives a promise. */
  readonly includesPromise: boolean;
  readonly limits: Limits;
}

export interface CompiledEjs extends Compiled {
  readonly linked: Linked;
}

/** What ejs-mate keeps for a page. There is none until the page calls one of its functions. */
interface Mate {
  readonly blocks: Blocks;
  /** The page, or the layout that is being rendered. */
  outermost: Source;
  /** The layout that is to go around that, with the frame and the place that chose it. */
  layout?: { name: unknown; frame: EjsFrame; at: number };
}

const NAMED_BY_PARAM = `The param "_layoutFile" cannot name a layout. Use "layout", or an adapter's "layoutParam"`;
const MATE_FUNCTIONS = new Set(['layout', 'block', 'partial', 'script', 'stylesheet']);

export class EjsFrame extends Frame {
  /** The file beside which includes are looked for. */
  private from: Source;
  private mate: Mate | undefined = undefined;

  constructor(
    linked: Linked,
    scope: Scope,
    context: RenderContext,
    page: Frame | undefined,
    private readonly settings: Settings,
  ) {
    super(linked, scope, context, page);
    this.from = linked.source;
  }

  /** Renders a page, and then the layouts that it has chosen. */
  renderPage(): string | Promise<string> {
    return this.wrapped(this.run(), 0);
  }

  /** The default layout of ejs-mate. A param may come from a request, so it cannot name a file. */
  takeLayoutParam(value: unknown): void {
    const { source, language } = this.linked;
    // The layouts of the config get the page's params too.
    if (!value || this.context.template.source !== source.text) return;
    if (value === true) this.startMate().layout = { name: value, frame: this, at: -1 };
    else language.host.warn(NAMED_BY_PARAM);
  }

  include(given: unknown, data?: unknown): unknown {
    const name = templateName(given);
    const found = name[0] === '/' && this.findRooted(name);
    const { linked } = (found || this.context.include<CompiledEjs>(name, this.from)).compiled;
    const { includesPromise } = this.settings;
    return this.render(name, linked, this.scope.over(data), linked.source, includesPromise);
  }

  override absent(name: string): unknown {
    const blocks = this.page.mate?.blocks;
    if (name === 'blocks') return blocks?.byName;
    if (name === 'scripts' || name === 'stylesheets') return blocks?.block(name);
    return blocks && this.standIn(name);
  }

  protected callMain(): unknown {
    return this.linked.main.call(this.settings.self, this, this.settings.escape);
  }

  protected override given(name: string): unknown {
    if (name === 'include') return this.include.bind(this);
    if (name === '__filename') return this.from.file ?? '';
    if (name !== '__line') return super.given(name);
    return lineAndColumn(this.linked.source, this.place.offset ?? 0).line;
  }

  protected override standIn(name: string): unknown {
    if (!MATE_FUNCTIONS.has(name)) return undefined;
    const mate = this.startMate();
    if (name === 'partial') return (partial: unknown) => this.partial(templateName(partial), mate);
    if (name !== 'layout') return mate.blocks[name as 'block'].bind(mate.blocks);
    return (layout: unknown): void => {
      mate.layout = { name: layout, frame: this, at: this.at };
    };
  }

  /** Without `root`, EJS takes such a name as a whole path. That works below the include paths. */
  private findRooted(name: string): Included<CompiledEjs> | undefined {
    const { context, from } = this;
    const { paths } = this.linked.language.host;
    const found = context.includeIfExists<CompiledEjs>(name, from);
    if (found || !from.file || !paths.isAbsolute(from.file)) return found;
    return context.includeIfExists(`./${paths.relative(paths.dirname(from.file), name)}`, from);
  }

  /** ejs-mate runs on EJS 3, whichever version the application has. */
  private startMate(): Mate {
    const { page } = this;
    page.scope.isShared = true;
    this.scope.isShared = true;
    page.mate ??= { blocks: new Blocks(), outermost: page.linked.source };
    return page.mate;
  }

  /** As under ejs-mate, it runs with the page's params, and as if it stood in the page's file. */
  private partial(name: string, { outermost }: Mate): unknown {
    const { compiled } = findPartial<Included<CompiledEjs>>(name, outermost, this.context);
    return this.render(name, compiled.linked, this.page.scope, outermost, false);
  }

  private render(
    name: string,
    linked: Linked,
    scope: Scope,
    from: Source,
    promises: boolean,
  ): unknown {
    if (this.mustWaitFor(linked) || (promises && this.context.isAsync)) {
      return this.enterAsync(name, (context) => this.frameOf(linked, scope, context, from).run());
    }
    return this.enter(name, this.frameOf(linked, scope, this.context, from));
  }

  private frameOf(linked: Linked, scope: Scope, context: RenderContext, from: Source): EjsFrame {
    const frame = new EjsFrame(linked, scope, context, this.page, this.settings);
    frame.from = from;
    return frame;
  }

  private wrapped(result: unknown, depth: number): string | Promise<string> {
    const text = this.finished(result);
    if (typeof text === 'string') return this.mate ? this.inLayout(text, this.mate, depth) : text;
    return text.then(
      this.context.bind((whole) => (this.mate ? this.inLayout(whole, this.mate, depth) : whole)),
    );
  }

  private inLayout(body: string, mate: Mate, depth: number): string | Promise<string> {
    if (!mate.layout?.name) return body;
    const { name: given, frame, at } = mate.layout;
    mate.layout = undefined;
    frame.at = at;
    try {
      const { limits } = this.settings;
      if (depth >= limits.includeDepth) throw limitError('includeDepth', limits);
      const name = given === true ? 'layout' : templateName(given).replace(/^\/+/, '');
      const { linked } = this.context.include<CompiledEjs>(name, TOP, 'layout').compiled;
      mate.outermost = linked.source;
      setParam(this.scope.whole(), 'body', body);
      return this.wrapped(frame.render(name, linked, this.scope, linked.source, false), depth + 1);
    } catch (thrown) {
      throw frame.locate(thrown);
    }
  }
}
