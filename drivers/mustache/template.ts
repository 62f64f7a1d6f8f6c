import { BoundedCache } from '../../src/core/bounded-cache.js';
import type { Compiled, IncludeReference, RenderContext } from '../../src/core/driver.js';
import { asTemplateError } from '../../src/core/failures.js';
import type { Params } from '../../src/core/params.js';
import type { Place, Source } from '../../src/core/source.js';
import { type Print, printRaw, tested } from '../shared/print.js';
import { expression } from './calls.js';
import { Scope } from './scope.js';
import { parse, tagsOf } from './syntax.js';
import type { Evaluate, LinkedToken, Settings, Token } from './types.js';

type Render = (scope: Scope) => string;
type Lambda = (this: unknown, text: string, render: (text: string) => string) => unknown;

const INDENTS_KEPT = 64;

function placed(evaluate: Evaluate, finish: Print | typeof tested, place: Place): Evaluate {
  return (scope) => {
    try {
      return finish(evaluate(scope));
    } catch (thrown) {
      throw asTemplateError(thrown, place);
    }
  };
}

/** Mustache parses the text and walks the tokens. What each tag stands for is decided here. */
export class MustacheTemplate implements Compiled {
  readonly object: Token[];
  private readonly places: Place[];
  private readonly plain: Render;
  private indented: BoundedCache<string, Render> | undefined;

  constructor(
    private readonly source: Source,
    private readonly settings: Settings,
  ) {
    this.object = parse(source, settings);
    this.places = Array.from(tagsOf(this.object), (token) => ({ source, offset: token[2] }));
    this.plain = this.renderer(source.text, this.object);
  }

  render(params: Params, context: RenderContext): string {
    return this.plain(new Scope(params, undefined, context));
  }

  includes(): IncludeReference[] {
    return [...tagsOf(this.object)]
      .filter(([type]) => type === '>')
      .map(([, name, offset]) => ({ name, place: { source: this.source, offset } }));
  }

  /** Mustache indents the text of a partial, not its output, so each indent is parsed once. */
  private indentedBy(indent: string, startsInLine: boolean): Render {
    if (indent === '') return this.plain;
    const { writer, tags } = this.settings;
    const key = `${startsInLine}${indent}`;
    this.indented ??= new BoundedCache(INDENTS_KEPT);
    const known = this.indented.get(key);
    if (known) return known;
    const text = writer.indentPartial(this.source.text, indent, startsInLine);
    return this.indented.set(key, this.renderer(text, writer.parse(text, tags)));
  }

  /** The tags lie where those of the source do, or all at `place`. */
  private renderer(text: string, tokens: Token[], place?: Place): Render {
    let count = 0;
    const linked = this.link(
      tokens,
      () => place ?? this.places[count++] ?? { source: this.source },
    );
    const { writer } = this.settings;
    return (scope) => writer.renderTokens(linked, scope, undefined, text);
  }

  private link(tokens: Token[], nextPlace: () => Place): LinkedToken[] {
    return tokens.flatMap((token): LinkedToken[] => {
      const [type, text, start, end, children, sectionEnd] = token;
      if (type === 'text') return [token];
      if (type === '!' || type === '=') return [];
      const place = nextPlace();
      if (type === '>') return [['&', placed(this.partial(token), printRaw, place)]];
      const value = expression(text, this.settings, place);
      if (type === '&') return [['&', placed(value, printRaw, place)]];
      if (type === 'name') return [['&', placed(value, this.settings.print, place)]];
      const section = this.section(placed(value, tested, place), place);
      return [[type, section, start, end, this.link(children as Token[], nextPlace), sectionEnd]];
    });
  }

  private partial([, name, , , indentation, tagIndex, startsInLine]: Token): Evaluate {
    const indent = tagIndex === 0 ? (indentation as string) : '';
    return (scope) => {
      const { compiled } = scope.run.include<MustacheTemplate>(name, this.source);
      const render = compiled.indentedBy(indent, startsInLine as boolean);
      return scope.run.within(name, () => render(scope));
    };
  }

  /** A lambda gets a `render` that knows the embeds, the helpers and this file. */
  private section(evaluate: Evaluate, place: Place): Evaluate {
    const { writer, tags } = this.settings;
    return (scope) => {
      const value = evaluate(scope);
      if (typeof value !== 'function') return value;
      const render = (text: string): string =>
        this.renderer(text, writer.parse(text, tags), place)(scope);
      return (text: string): unknown =>
        placed(({ view }) => (value as Lambda).call(view, text, render), printRaw, place)(scope);
    };
  }
}
