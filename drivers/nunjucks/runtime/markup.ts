import { memberKind } from '../../../src/compiler/runtime/members.js';
import {
  assertSettled,
  assertTestable,
  isPlainObject,
  type Params,
  SafeHtml,
} from '../../../src/core/driver-kit.js';
import { MixedText } from '../../shared/mixed-text.js';
import { words } from '../../shared/options.js';
import { escaperWith, type Print, printerWith, printRaw, tested } from '../../shared/print.js';
import type { Callable, Runtime } from '../engine.js';

const escapeText = escaperWith({ "'": '&#39;', '\\': '&#92;' });

/** Filters that give HTML when they are given HTML. */
const RESHAPING = new Set(
  words('capitalize center indent lower nl2br replace string striptags title trim truncate upper'),
);
/** Filters that can be given the marker of an async embed. */
const PATIENT = new Set(['indent', 'safe', 'string', 'trim']);

type Apply = (self: unknown, args: unknown[]) => unknown;

function method(apply: Apply): Callable {
  return function (...args) {
    return apply(this, args);
  };
}

/** Stock Nunjucks has the value of a `set` block, or of `~`, as a plain string. */
function mixed(text: string, html: string): unknown {
  return text === '' ? '' : new MixedText(text, html);
}

function unwrap(value: unknown): unknown {
  return value instanceof SafeHtml ? String(value) : value;
}

function asText(value: unknown): unknown {
  assertSettled(value, 'An expression');
  return unwrap(value);
}

/** With escaping off, a `set` block is a plain string, which can hold an unfinished embed too. */
function testedText(value: unknown): unknown {
  if (typeof value === 'string') assertTestable(value, 'A condition');
  return tested(value);
}

/** Keeps HTML from being escaped again, wherever in an expression it goes. */
export class Markup {
  private readonly print: Print;

  constructor(
    private readonly stock: Runtime,
    private readonly autoescape: boolean,
  ) {
    this.print = printerWith(escapeText, stock.SafeString);
  }

  /** The stock runtime, with what compiled code needs in order to handle HTML. */
  runtime(): object {
    const { stock, print, autoescape } = this;
    return {
      ...stock,
      asText,
      tested: testedText,
      add: (left: unknown, right: unknown): unknown => this.add(left, right),
      captured: (text: string): unknown => (autoescape ? mixed(text, text) : text),
      suppressValue: (value: unknown, escapes: boolean): string =>
        escapes ? print(value) : printRaw(value),
      memberLookup(given: unknown, name: string): unknown {
        const isText = typeof given === 'string' || given instanceof SafeHtml;
        const owner = (isText ? asText(given) : given) as Params | null | undefined;
        const member = owner?.[name];
        if (typeof member !== 'function' && name !== '__proto__') return member;
        return member && memberKind(owner, name) ? stock.memberLookup(owner, name) : undefined;
      },
      methodLookup: (owner: unknown, name: string): unknown =>
        stock.memberLookup(asText(owner), name),
    };
  }

  builtInFilter(name: string, filter: Callable): Callable {
    return method(this.filterOfHtml(name, filter));
  }

  /** A user's function gets strings for what the template built, and named arguments last. */
  callPlain(callee: Callable, self: unknown, args: unknown[]): unknown {
    if (args.every((value) => typeof value !== 'object')) return callee.apply(self, args);
    const plain = mapArguments(args, (value) => (this.isBuilt(value) ? String(value) : value));
    const result = callee.apply(self, plain);
    // HTML that comes back as it went in is still HTML.
    return args.find((value) => this.isBuilt(value) && String(value) === result) ?? result;
  }

  helper(callee: Callable): Callable {
    return method((self, args) => this.callPlain(callee, self, args));
  }

  /** A component gets what the template built as `safe()` HTML, to pass on to its own template. */
  componentArguments(args: unknown[]): unknown[] {
    return mapArguments(args, (value) =>
      this.isBuilt(value) ? new SafeHtml(this.print(value)) : value,
    );
  }

  private isBuilt(value: unknown): boolean {
    return value instanceof MixedText || value instanceof this.stock.SafeString;
  }

  private isHtml(value: unknown): boolean {
    return value instanceof SafeHtml || value instanceof this.stock.SafeString;
  }

  private add(left: unknown, right: unknown): unknown {
    const sum = (left as string) + (right as string);
    if (!this.autoescape || (!this.isHtml(left) && !this.isHtml(right))) return sum;
    const htmlOf = (side: unknown): string => this.print(this.isHtml(side) ? side : `${side}`);
    return mixed(sum, htmlOf(left) + htmlOf(right));
  }

  private filterOfHtml(name: string, filter: Callable): Apply {
    const user = `The filter "${name}"`;
    const onText = (self: unknown, args: unknown[]): unknown => {
      if (!PATIENT.has(name)) for (const value of args) assertSettled(value, user);
      return filter.apply(self, args.map(unwrap));
    };
    if (name === 'default' || name === 'd') {
      return (self, [value, fallback, tests]) =>
        filter.call(self, tests ? testedText(value) : value, fallback, tests);
    }
    if (name === 'escape' || name === 'e') {
      return (self, args) =>
        this.isHtml(args[0]) ? new this.stock.SafeString(this.print(args[0])) : onText(self, args);
    }
    if (name === 'join') return (self, args) => this.join(filter, self, args);
    if (!RESHAPING.has(name)) return onText;
    return (self, args) => {
      const text = onText(self, args);
      if (typeof text !== 'string' || !this.isHtml(args[0])) return text;
      const escaped = args.map((value) =>
        value && (typeof value === 'string' || typeof value === 'object')
          ? this.print(value)
          : value,
      );
      // What `replace` looks for is not printed.
      if (name === 'replace') escaped[1] = unwrap(args[1]);
      return this.autoescape ? mixed(text, String(filter.apply(self, escaped))) : text;
    };
  }

  private join(filter: Callable, self: unknown, [list, separator, key]: unknown[]): unknown {
    const text = filter.call(self, list, unwrap(separator), key) as string;
    if (!this.autoescape || !Array.isArray(list)) return text;
    const items: unknown[] = key ? list.map((item) => item[key as string]) : list;
    if (!this.isHtml(separator) && !items.some((item) => this.isHtml(item))) return text;
    return mixed(text, items.map(this.print).join(this.print(separator || '')));
  }
}

/** Changes each argument, also the named ones, and takes Nunjucks' mark off those. */
function mapArguments(args: unknown[], change: (value: unknown) => unknown): unknown[] {
  return args.map((value, index) => {
    const isNamed = index === args.length - 1 && isPlainObject(value) && value.__keywords === true;
    if (!isNamed) return change(value);
    const named = Object.entries(value).filter(([key]) => key !== '__keywords');
    return Object.fromEntries(named.map(([key, item]) => [key, change(item)]));
  });
}
