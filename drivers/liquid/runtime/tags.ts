import type {
  Context,
  Emitter,
  Hash,
  Liquid,
  Parser,
  Tag,
  TagToken,
  TopLevelToken,
  ValueToken,
} from 'liquidjs';
import {
  type IncludeReference,
  type Place,
  SafeHtml,
  type Source,
} from '../../../src/core/driver-kit.js';
import type { Engine, Markups } from './markup.js';
import type { Scope } from './scope.js';

/** The template that is being parsed. */
export interface Parsing {
  source: Source;
  includes: IncludeReference[];
}

interface TagSetting {
  engine: Engine;
  liquid: Liquid;
  markups: Markups;
  escapes: boolean;
  parsing(): Parsing;
}

type TagArguments = [TagToken, TopLevelToken[], Liquid, Parser];
type TagClass = new (...args: TagArguments) => Tag;
type ConcreteTag = new (
  ...args: TagArguments
) => Tag & { render(scope: Context, emitter: Emitter): unknown };

const OUTPUT_FILTER = 'anytemplate_output';

function extend(liquid: Liquid, names: string[], subclass: (Stock: ConcreteTag) => TagClass): void {
  for (const name of names) liquid.registerTag(name, subclass(liquid.tags[name] as ConcreteTag));
}

/** Has the tags that name a template look for it from their own source. */
function trackIncludes({ liquid, parsing }: TagSetting): void {
  extend(liquid, ['include', 'render', 'layout'], (Stock) => {
    return class extends Stock {
      constructor(...args: TagArguments) {
        super(...args);
        const { source, includes } = parsing();
        const name: unknown = Reflect.get(this, 'file');
        Reflect.set(this, 'currentFile', source);
        if (typeof name !== 'string') return;
        includes.push({ name, place: { source, offset: this.token.begin } });
      }
    };
  });
}

/** The counters of these tags are kept among the params. */
function protectParams({ liquid }: TagSetting): void {
  extend(liquid, ['increment', 'decrement'], (Stock) => {
    return class extends Stock {
      override render(scope: Context, emitter: Emitter): unknown {
        (scope as Scope).ownEnvironments();
        return super.render(scope, emitter);
      }
    };
  });
}

/** `case` compares without an operator, so it has to refuse an unfinished embed for itself. */
function settleCases({ engine, liquid, markups }: TagSetting): void {
  class Case extends engine.CaseTag {
    constructor(...args: TagArguments) {
      super(...args);
      const evaluate = this.value.value.bind(this.value);
      this.value.value = function* (scope, lenient) {
        return markups.settled(yield evaluate(scope, lenient), 'The tag "case"');
      };
    }
  }
  liquid.registerTag('case', Case);
}

function markCaptures({ engine, liquid, markups }: TagSetting): void {
  class Capture extends engine.CaptureTag {
    override *render(scope: Context): Generator<unknown, void, string> {
      const html = yield liquid.renderer.renderTemplates(this.templates, scope);
      Reflect.set(scope.bottom(), this.variable, markups.make(html, 'rendered'));
    }
  }
  liquid.registerTag('capture', Capture);
}

/** `echo` and `cycle` turn markup into text before they escape, so they escape by a filter. */
function escapeByFilter({ engine, liquid }: TagSetting): void {
  const handler = liquid.options.outputEscape;
  if (!handler) return;
  liquid.registerFilter(OUTPUT_FILTER, { raw: true, handler });
  const escaping = new engine.Value(`nil | ${OUTPUT_FILTER}`, liquid).filters;
  extend(liquid, ['echo', 'cycle'], (Stock) => {
    return class extends Stock {
      constructor(...args: TagArguments) {
        super(...args);
        const { value, candidates = [] } = this as object as Printing;
        if (value && !value.filters.at(-1)?.raw) value.filters.push(...escaping);
        for (const { filters } of candidates) {
          if (filters.at(-1)?.name !== 'raw')
            filters.push(...escaping.map((filter) => Reflect.get(filter, 'token')));
        }
      }
    };
  });
}

/** What `echo` prints, or what `cycle` chooses among. */
interface Printing {
  value?: { filters: { raw: boolean }[] };
  candidates?: { filters: { name: string }[] }[];
}

/** `{% embed "card", id, size: 2 %}`. Named arguments reach the component as one last object. */
function embedTag({ engine, markups, parsing }: TagSetting): TagClass {
  const given = (value: unknown): unknown =>
    markups.exported(value, (markup) => new SafeHtml(markups.html(markup)));
  return class extends engine.Tag {
    private readonly values: ValueToken[] = [];
    private readonly named: Hash | undefined;
    private readonly place: Place;

    constructor(...[token, rest, liquid]: TagArguments) {
      super(token, rest, liquid);
      const { tokenizer } = this;
      this.place = { source: parsing().source, offset: token.begin };
      do {
        this.values.push(tokenizer.readValueOrThrow());
        tokenizer.skipBlank();
        if (tokenizer.peek() === ',') tokenizer.advance();
        tokenizer.skipBlank();
      } while (!tokenizer.end() && !/^[\p{L}\d_-]+\s*:/u.test(tokenizer.remaining()));
      if (!tokenizer.end()) this.named = new engine.Hash(tokenizer);
      tokenizer.skipBlank();
      tokenizer.assert(tokenizer.end(), () => `unexpected ${tokenizer.snapshot()}`);
    }

    render(scope: Context): string {
      const [name, ...args] = this.values.map((token) =>
        given(engine.toValueSync(engine.evalToken(token, scope))),
      );
      if (this.named) {
        const named = Object.entries(engine.toValueSync(this.named.render(scope)));
        args.push(Object.fromEntries(named.map(([key, value]) => [key, given(value)])));
      }
      return (scope as Scope).host.embed(name, args, this.place).html;
    }
  };
}

export function installTags(setting: TagSetting, embedNames: readonly string[]): void {
  trackIncludes(setting);
  protectParams(setting);
  settleCases(setting);
  escapeByFilter(setting);
  if (setting.escapes) markCaptures(setting);
  for (const name of embedNames) setting.liquid.registerTag(name, embedTag(setting));
}
