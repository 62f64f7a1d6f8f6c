import { SafeHtml } from '../../../../src/core/driver-kit.js';
import { Data, isPrivate, type Method } from '../../runtime/values/dot.js';
import { unescaped } from '../../runtime/values/markup.js';

/** How the old engine was set up, and what is known of the new one. */
export const RULES = {
  escapes: true,
  hidesPrivate: true,
  /** Whether the params come through `viewOf`. */
  isViewed: false,
  engineMarkup: undefined as ((html: string) => unknown) | undefined,
  /** What USE has made. Only such an object takes an assignment as a call of its method. */
  plugins: new WeakSet<object>(),
  /** The list or hash that stands for each Set and Map in this render. */
  copies: new WeakMap<object, object>(),
};

/** How the templates use names. `viewing` fills these in. */
export const USES = {
  /** Keys that are written with brackets. Any other key gives the result of a method at once. */
  methods: new Set<string>(),
  /** Keys of objects that a list of JavaScript's would take for its own. */
  entries: new Set<string>(),
  /** Names whose value is looped over or asked for a method, even if it is text. */
  objects: new Set<string>(),
  /** Names that are never tested or printed, and so can be asked for a method even if missing. */
  present: new Set<string>(),
  /** Variables that are given arguments in some places, and so have to stay functions. */
  callable: new Set<string>(),
  /** Names that were always printed through the filter `html`, which escapes markup too. */
  escaped: new Set<string>(),
};

/** Anything that an engine prints without escaping it. */
export function isMarkup(value: unknown): value is object {
  return value instanceof SafeHtml || value instanceof String;
}

export function markupOf(value: object): SafeHtml {
  const isOwn = value instanceof SafeHtml && typeof value.html === 'string';
  return isOwn ? value : new SafeHtml(String(value));
}

/** A function counts as its result. */
export function called(value: unknown): unknown {
  return typeof value === 'function' ? value() : value;
}

/** Lists and hashes are changed in place, as in Perl. */
export class LiveData extends Data {
  override hides(name: string): boolean {
    return RULES.hidesPrivate && isPrivate(name);
  }

  override current(value: unknown): unknown {
    if (!(value instanceof Set || value instanceof Map)) return value;
    if (!RULES.copies.has(value))
      RULES.copies.set(value, value instanceof Set ? [...value] : Object.fromEntries(value));
    return RULES.copies.get(value);
  }

  override acceptsSetters(object: unknown): boolean {
    return RULES.plugins.has(object as object);
  }

  override writable(value: object): object {
    return value;
  }

  /** A function of the application can use markup as a string. */
  override argument(value: unknown): unknown {
    if (!(value instanceof SafeHtml)) return value;
    const { html } = value;
    const methods = { html, toHTML: () => html };
    return /[&<>"']/.test(html) ? Object.assign(Object(html), methods) : html;
  }

  /** A string that a function made of markup has its entities, which must not be escaped again. */
  override evaluate(value: unknown, owner: unknown, args: readonly unknown[] = []): unknown {
    const result = super.evaluate(value, owner, args);
    if (typeof value !== 'function' || typeof result !== 'string' || !RULES.escapes) return result;
    const hadEntities = args.some((each) => each instanceof SafeHtml && each.html.includes('&'));
    return hadEntities ? unescaped(new SafeHtml(result)) : result;
  }
}

export interface Kinds {
  readonly text?: Method | undefined;
  readonly list?: Method | undefined;
  readonly hash?: Method | undefined;
}

/** Data that has some virtual methods, each given by its key and the kinds of value that have it. */
export function dataWith(methods: readonly { key: string; kinds: Kinds }[]): LiveData {
  const data = new LiveData({ text: new Map(), list: new Map(), hash: new Map() });
  addMethods(data, methods);
  return data;
}

export function addMethods(data: Data, methods: readonly { key: string; kinds: Kinds }[]): void {
  for (const { key, kinds } of methods) {
    for (const [kind, method] of Object.entries(kinds))
      if (method) (data.methods[kind as keyof Kinds] as Map<string, Method>).set(key, method);
  }
}

export const DATA = dataWith([]);
