import { SafeHtml } from '../../../../src/core/driver-kit.js';
import { lowerCase, lowerCaseFirst, upperCaseFirst } from '../../../../src/perl/strings.js';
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
import { called } from './data.js';
import { shownAsText, unviewed, type Viewed, viewed } from './view.js';
import { definite } from './virtual.js';

export const MODULE = import.meta.url;

function filter(apply: ValueFunction): Viewed {
  return viewed((value, ...args) => apply(called(value), ...args.map(definite)));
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
export const plain = viewed(
  (value) => textOf(called(value)),
  (value) => shownAsText(textOf(called(unviewed(value)))),
);

/** Says that a value is HTML. */
export const trusted = filter((value) => new SafeHtml(textOf(value)));

/** The output of a block, without the entities that only some engines write. */
export const markup = filter(
  (output) => new SafeHtml(textOf(output).replaceAll('&#92;', '\\').replaceAll('&#96;', '`')),
);

/** Escapes a value unless it is HTML already. */
export const asHtml = filter(htmlOf);

/** An argument that is HTML if the input of its filter is, and otherwise text. */
export const asWritten = filter((text) => new Quoted(textOf(text)));
