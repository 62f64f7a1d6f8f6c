import {
  BoundedCache,
  type Compiled,
  type IncludeReference,
  type Params,
  type Place,
  type RenderContext,
  type Source,
} from '../../../src/core/driver-kit.js';
import { type Print, printRaw } from '../../shared/print.js';
import type { Settings, Token } from '../engine.js';
import { parse, tagsOf } from '../parser.js';
import { expression } from './calls.js';
import type { Evaluate, Render } from './scope.js';
import { interned, Scope } from './scope.js';
import {
  type CallLambda,
  invertedSection,
  printed,
  type Step,
  section,
  sequence,
} from './sections.js';

const INDENTS_KEPT = 64;

/** Mustache parses the text. Each of its tokens is made into a function, once. */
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
    const nextPlace = (): Place => place ?? this.places[count++] ?? { source: this.source };
    return this.link(text, tokens, nextPlace);
  }

  private link(text: string, tokens: Token[], nextPlace: () => Place): Render {
    const printers: Record<string, Print> = { name: this.settings.print, '&': printRaw };
    const steps: Step[] = [];
    let before = '';
    for (const token of tokens) {
      const [type, content] = token;
      if (type === 'text') before += content;
      if (type === 'text' || type === '!' || type === '=') continue;
      const place = nextPlace();
      steps.push({
        before: interned(before),
        place,
        value: this.linkTag(text, token, place, nextPlace),
        print: printers[type],
      });
      before = '';
    }
    return sequence(steps, interned(before));
  }

  private linkTag(text: string, token: Token, place: Place, nextPlace: () => Place): Evaluate {
    const { settings } = this;
    const [type, content, , bodyStart, children, bodyEnd] = token;
    if (type === '>') return this.partial(token);
    if (type === '&' || type === 'name') return expression(content, settings, place);
    const body = this.link(text, children as Token[], nextPlace);
    if (type === '^') return invertedSection(expression(content, settings, place), body);
    const callLambda = this.lambdaCaller(text.slice(bodyStart, bodyEnd as number), place);
    return section(expression(content, settings, place, body), body, callLambda, settings.guard);
  }

  private partial([, name, , , indentation, tagIndex, startsInLine]: Token): Render {
    const indent = tagIndex === 0 ? (indentation as string) : '';
    return (scope) => {
      const { compiled } = scope.run.include<MustacheTemplate>(name, this.source);
      return scope.run.within(name, compiled.indentedBy(indent, startsInLine as boolean), scope);
    };
  }

  /** A lambda gets a `render` that knows the embeds, the helpers and this file, also after an `await`. */
  private lambdaCaller(body: string, place: Place): CallLambda {
    const { writer, tags } = this.settings;
    return (lambda, scope) => {
      const render = (text: string): string =>
        this.renderer(text, writer.parse(text, tags), place)(scope);
      return printed(lambda.call(scope.view, body, scope.run.bind(render)), printRaw, place);
    };
  }
}
