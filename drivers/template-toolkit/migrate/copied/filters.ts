import { SafeHtml } from '../../../../src/core/driver-kit.js';
import { lowerCase, lowerCaseFirst, upperCaseFirst } from '../../../../src/perl/strings.js';
import { filterArgument, filterResult } from '../../runtime/filters/custom.js';
import {
  format,
  indent,
  repeatText,
  replaceLiterally,
  truncateText,
} from '../../runtime/filters/text.js';
import {
  html,
  htmlBreak,
  htmlEntity,
  htmlLineBreak,
  htmlPara,
  uri,
  url,
  xml,
} from '../../runtime/values/html.js';
import {
  encoding,
  escaping,
  htmlOf,
  onMarkup,
  onText,
  Quoted,
  tagging,
  type ValueFunction,
  withoutCharacterCodes,
} from '../../runtime/values/markup.js';
import { textOf } from '../../runtime/values/values.js';
import { collapse, trim } from '../../runtime/values/whitespace.js';
import { remove, upper } from '../../runtime/vmethods/text.js';
import { called, orEmpty } from './values.js';

function filter(apply: ValueFunction): ValueFunction {
  return (value, ...args) => apply(called(value), ...args.map(orEmpty));
}

export const uppercase = filter(onMarkup(upper));
export const lowercase = filter(onMarkup(lowerCase));
export const ucfirst = filter(onMarkup(upperCaseFirst));
export const lcfirst = filter(onMarkup(lowerCaseFirst));
export const trimSpace = filter(onMarkup(trim));
export const collapseSpace = filter(onMarkup(collapse));
export const indentLines = filter(onMarkup(indent, 0));
export const formatLines = filter(withoutCharacterCodes(onMarkup(format, 0), 1));
export const shorten = filter(onMarkup(truncateText, 1));
export const repeatAll = filter(onMarkup(repeatText));
export const replaceAll = filter(onMarkup(replaceLiterally, 1));
export const removeAll = filter(onMarkup(remove));
export const encodeUri = filter(encoding(uri));
export const encodeUrl = filter(encoding(url));
export const discard = filter(() => '');

export const escapeHtml = filter(onText(html));
export const escapeXml = filter(onText(xml));
export const encodeEntities = filter(onText(htmlEntity));
export const paragraphs = filter(onText(htmlPara));
export const paragraphBreaks = filter(onText(htmlBreak));
export const lineBreaks = filter(onText(htmlLineBreak));

export const htmlMarkup = filter(escaping(html));
export const xmlMarkup = filter(escaping(xml));
export const entityMarkup = filter(escaping(htmlEntity));
export const paragraphMarkup = filter(tagging(htmlPara));
export const paragraphBreakMarkup = filter(tagging(htmlBreak));
export const lineBreakMarkup = filter(tagging(htmlLineBreak));

/** A value as a string, even if it is trusted HTML. */
export function plain(value: unknown): string {
  return textOf(called(value));
}

/** Says that a value is HTML. */
export function trusted(value: unknown): SafeHtml {
  return new SafeHtml(plain(value));
}

/** The output of a block, without the entities that only some engines write. */
export function markup(output: unknown): SafeHtml {
  return trusted(plain(output).replaceAll('&#92;', '\\').replaceAll('&#96;', '`'));
}

/** Escapes a value unless it is HTML already. */
export function asHtml(value: unknown): string {
  return htmlOf(called(value));
}

/** An argument that is HTML if the input of its filter is, and otherwise text. */
export function asWritten(text: string): Quoted {
  return new Quoted(text);
}

/** Escapes an argument of a filter that works on HTML. */
export function escaped(value: unknown): unknown {
  return filterArgument(orEmpty(value), true);
}

/** Escapes an argument of a filter if the input of that filter is HTML. */
export function escapedBeside(value: unknown, input: unknown): unknown {
  return filterArgument(orEmpty(value), input instanceof SafeHtml);
}

/** The input of a filter, which becomes HTML if it is text and any argument is HTML. */
export function markupBeside(input: unknown, ...args: unknown[]): unknown {
  const value = orEmpty(input);
  const isBeside = typeof value === 'string' && args.some((each) => each instanceof SafeHtml);
  return isBeside ? new SafeHtml(htmlOf(value)) : value;
}

/** The result of a filter: HTML if its input is, and otherwise text. */
export function resultFor(result: unknown, input: unknown, ...args: unknown[]): unknown {
  return input instanceof SafeHtml ? filterResult(result, input, ...args) : result;
}
