import {
  assertSettled,
  assertTestable,
  isPromise,
  type Place,
  printLater,
  refusePromise,
  SafeHtml,
} from '../../../src/core/driver-kit.js';
import { MixedText } from '../../shared/mixed-text.js';
import { escaperWith, type Print, printRaw, tested } from '../../shared/print.js';
import type { NunjucksModule } from '../engine.js';
import { built } from './built-text.js';

/** A `SafeString` of any copy of Nunjucks. JSON cannot give an object a prototype. */
export function isSafeString(value: unknown): boolean {
  return value instanceof String && typeof (value as { val?: unknown }).val === 'string';
}

export function isHtml(value: unknown): boolean {
  return typeof value === 'object' && (value instanceof SafeHtml || isSafeString(value));
}

/** An operand as stock Nunjucks would have it. */
export function plain(value: unknown, user = 'An expression'): unknown {
  refusePromise(value, user);
  assertSettled(value, user);
  return value instanceof SafeHtml ? String(value) : value;
}

/** With escaping off, a `set` block is a plain string, which can hold an unfinished embed too. */
export function testedText(value: unknown): unknown {
  if (typeof value === 'string') assertTestable(value, 'A condition');
  return tested(value);
}

/** For a value that is about to become text, as a list does with all its items. */
export function refusePromisesIn(value: unknown, user: string, around?: unknown[]): void {
  refusePromise(value, user);
  if (!Array.isArray(value) || around?.includes(value)) return;
  const path = [...(around ?? []), value];
  for (const item of value) if (typeof item === 'object') refusePromisesIn(item, user, path);
}

type PrintAt = (value: unknown, place?: Place) => string;

function printer(ofText: (text: string) => string, ofOther: Print): PrintAt {
  const printOther: PrintAt = (value, place) => {
    if (value === undefined || value === null) return '';
    if (value instanceof SafeHtml) return value.html;
    if (isSafeString(value)) return String(value);
    if (isPromise(value)) return printLater(value, print, place);
    refusePromisesIn(value, 'A printed list');
    return ofText(ofOther(value));
  };
  const print: PrintAt = (value, place) => {
    if (typeof value === 'string') return ofText(value);
    return typeof value === 'number' ? `${value}` : printOther(value, place);
  };
  return print;
}

/** Prints values, and keeps HTML from being escaped again. */
export class Markup {
  /** Escapes whatever the `autoescape` option says. */
  readonly escaped: PrintAt;
  readonly printRaw: PrintAt;
  readonly print: PrintAt;
  readonly SafeString: new (
    text: string,
  ) => object;

  constructor(
    { runtime, lib }: NunjucksModule,
    readonly autoescape: boolean,
  ) {
    // Nunjucks escapes a backslash from 3.2.4 on.
    const escapeText = escaperWith({ "'": '&#39;', '\\': lib.escape('\\') });
    this.escaped = printer(escapeText, (value) => String((value as object).toString()));
    this.printRaw = printer((text) => text, printRaw);
    this.print = autoescape ? this.escaped : this.printRaw;
    this.SafeString = runtime.SafeString;
  }

  captured(text: string): unknown {
    return this.autoescape ? built(text, text) : text;
  }

  add(left: unknown, right: unknown): unknown {
    if (typeof left === 'object') refusePromisesIn(left, 'An expression');
    if (typeof right === 'object') refusePromisesIn(right, 'An expression');
    const sum = (left as string) + (right as string);
    if (!this.autoescape || !(isHtml(left) || isHtml(right))) return sum;
    // biome-ignore lint/style/useTemplate: a template literal would not ask `valueOf`.
    const htmlOf = (side: unknown): string => this.escaped(isHtml(side) ? side : side + '');
    return built(sum, htmlOf(left) + htmlOf(right));
  }

  /** A value for code that is written for Nunjucks, and so knows only its `SafeString`. */
  forEngine(value: unknown): unknown {
    if (value instanceof MixedText) return value.text;
    const isForeign = isHtml(value) && !(value instanceof this.SafeString);
    return isForeign ? new this.SafeString(String(value)) : value;
  }

  /** A helper serves every engine. So its `SafeString` is a real `String` too, with letters and JSON. */
  forHelper(value: unknown): unknown {
    if (value instanceof MixedText) return value.text;
    if (!isSafeString(value)) return value;
    const text = Object.setPrototypeOf(Object(String(value)), this.SafeString.prototype);
    return Object.defineProperty(text, 'val', { value: String(value) });
  }

  /** A component or a slot gets what the template built as `safe()` HTML. */
  forCore(value: unknown): unknown {
    return isHtml(value) ? new SafeHtml(this.escaped(value)) : value;
  }
}
