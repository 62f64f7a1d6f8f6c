import type { Context, Emitter, Filter, Liquid, Token, Value } from 'liquidjs';
import {
  assertSettled,
  assertTestable,
  type IncludeReference,
  type Place,
  type Source,
} from '../../../src/core/driver-kit.js';
import type { Engine, FilterHandler, Steps, TagArguments, TagClass } from '../engine.js';
import type { Markups } from './markup.js';
import type { Scope } from './scope.js';
import { onceKnown } from './waiting.js';

// What Liquid's own tags need besides.

/** The template that is being parsed. */
export interface Parsing {
  source: Source;
  includes: IncludeReference[];
}

export interface TagSetting {
  engine: Engine;
  liquid: Liquid;
  markups: Markups;
  escapes: boolean;
  /** Nothing for a token of a text that a plugin parses. */
  parsing(token: Token): Parsing | undefined;
}

export function placeOf(token: Token, { parsing }: TagSetting): Place | undefined {
  const source = parsing(token)?.source;
  return source && { source, offset: token.begin };
}

const OUTPUT_FILTER = 'anytemplate_output';

function extend(liquid: Liquid, names: string[], subclass: (Stock: TagClass) => TagClass): void {
  for (const name of names) liquid.registerTag(name, subclass(liquid.tags[name] as TagClass));
}

/** Has the tags that name a template look for it from their own source. */
function trackIncludes({ engine, liquid, parsing }: TagSetting): void {
  extend(liquid, ['include', 'render', 'layout'], (Stock) => {
    const role = Stock === (engine.LayoutTag as unknown) ? 'layout' : 'partial';
    return class extends Stock {
      constructor(...args: TagArguments) {
        super(...args);
        const { source, includes } = parsing(this.token) ?? {};
        if (!source) return;
        const name: unknown = Reflect.get(this, 'file');
        Reflect.set(this, 'currentFile', source);
        if (typeof name !== 'string') return;
        includes?.push({ name, role, place: { source, offset: this.token.begin } });
      }
    };
  });
}

/** The counters of these tags are kept among the params. */
function protectParams({ liquid }: TagSetting): void {
  extend(liquid, ['increment', 'decrement'], (Stock) => {
    return class extends Stock {
      override render(context: Context, emitter: Emitter): unknown {
        (context as Scope).ownEnvironments();
        return super.render(context, emitter);
      }
    };
  });
}

/** `case`, and a condition under `jsTruthy`, need no operator to look at an unfinished embed. */
function refuseMarkers({ liquid, markups }: TagSetting): void {
  function guard(value: Value, assert: typeof assertSettled, user: string): void {
    const evaluate = value.value.bind(value);
    const checked = (result: unknown): unknown => {
      const plain = markups.plain(result);
      assert(plain, user);
      return plain;
    };
    Object.assign(value, {
      value: (context: Context, lenient?: boolean) =>
        onceKnown(evaluate(context, lenient), checked),
    });
  }
  extend(liquid, liquid.options.jsTruthy ? ['case', 'if', 'unless'] : ['case'], (Stock) => {
    return class extends Stock {
      constructor(...args: TagArguments) {
        super(...args);
        const { value, branches } = this as object as Testing;
        if (value) guard(value, assertSettled, 'The tag "case"');
        else for (const branch of branches) guard(branch.value, assertTestable, 'A condition');
      }
    };
  });
}

/** What `case` compares, or what `if` and `unless` test. */
interface Testing {
  value?: Value;
  branches: { value: Value }[];
}

function markCaptures({ liquid, markups }: TagSetting): void {
  extend(liquid, ['capture'], (Stock) => {
    return class extends Stock {
      override *render(context: Context, emitter: Emitter): Steps<void> {
        yield super.render(context, emitter);
        const variables = context.bottom() as Record<string, unknown>;
        const name: string = Reflect.get(this, 'variable') as string;
        variables[name] = markups.fromHtml(variables[name] as string);
      }
    };
  });
}

/** What `echo` prints, or what `cycle` chooses among. In older versions, those have no filters. */
interface Printing {
  value?: Value;
  candidates?: { filters?: { name: string }[] }[];
}

/** `echo` and `cycle` turn markup into text before they escape, or in older versions never escape. */
function escapeByFilter({ engine, liquid }: TagSetting): void {
  const handler = liquid.options.outputEscape as FilterHandler | undefined;
  if (!handler) return;
  liquid.registerFilter(OUTPUT_FILTER, { raw: true, handler });
  const escaping = new engine.Value(`nil | ${OUTPUT_FILTER}`, liquid).filters[0] as Filter;
  const isRaw = (name = ''): boolean => Reflect.get(liquid.filters[name] ?? {}, 'raw') === true;
  const unescaping = Object.create(liquid, {
    options: { value: { ...liquid.options, outputEscape: undefined } },
  });
  extend(liquid, ['echo', 'cycle'], (Stock) => {
    return class extends Stock {
      private escapesResult = false;

      constructor(...args: TagArguments) {
        super(...args);
        this.liquid = unescaping;
        const { value, candidates = [] } = this as object as Printing;
        if (value && !value.filters.at(-1)?.raw) value.filters.push(escaping);
        for (const { filters } of candidates) {
          if (!filters) this.escapesResult = true;
          else if (!isRaw(filters.at(-1)?.name)) filters.push(Reflect.get(escaping, 'token'));
        }
      }

      override render(context: Context, emitter: Emitter): unknown {
        const result = super.render(context, emitter);
        if (!this.escapesResult) return result;
        return onceKnown(result, (value) => value && escaping.render(value, context));
      }
    };
  });
}

export function extendStockTags(setting: TagSetting): void {
  trackIncludes(setting);
  protectParams(setting);
  refuseMarkers(setting);
  escapeByFilter(setting);
  if (setting.escapes) markCaptures(setting);
}
