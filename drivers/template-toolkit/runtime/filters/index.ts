import { SafeHtml } from '../../../../src/core/driver-kit.js';
import { lowerCase, lowerCaseFirst, upperCaseFirst } from '../../../../src/perl/strings.js';
import {
  html,
  htmlBreak,
  htmlEntity,
  htmlLineBreak,
  htmlPara,
  uri,
  url,
  xml,
} from '../values/html.js';
import {
  encoding,
  escaping,
  onMarkup,
  onText,
  tagging,
  type ValueFunction,
  withoutCharacterCodes,
} from '../values/markup.js';
import { textOf } from '../values/values.js';
import { collapse, trim } from '../values/whitespace.js';
import { remove, upper } from '../vmethods/text.js';
import { format, indent, repeatText, replaceLiterally, truncateText } from './text.js';

export function raw(value: unknown): SafeHtml {
  return new SafeHtml(textOf(value));
}

/** The filters that need nothing but their input and arguments. */
export function standardFilters(escapes: boolean): Map<string, ValueFunction> {
  const on: typeof onMarkup = escapes ? onMarkup : onText;
  const [onEscape, onTags, onEncode] = escapes
    ? [escaping, tagging, encoding]
    : [onText, onText, onText];
  return new Map(
    Object.entries({
      raw: escapes ? raw : textOf,
      null: () => '',
      html: onEscape(html),
      xml: onEscape(xml),
      html_entity: onEscape(htmlEntity),
      html_para: onTags(htmlPara),
      html_break: onTags(htmlBreak),
      html_para_break: onTags(htmlBreak),
      html_line_break: onTags(htmlLineBreak),
      uri: onEncode(uri),
      url: onEncode(url),
      upper: on(upper),
      lower: on(lowerCase),
      ucfirst: on(upperCaseFirst),
      lcfirst: on(lowerCaseFirst),
      trim: on(trim),
      collapse: on(collapse),
      indent: on(indent, 0),
      format: escapes ? withoutCharacterCodes(onMarkup(format, 0), 1) : onText(format),
      truncate: on(truncateText, 1),
      repeat: on(repeatText),
      replace: on(replaceLiterally, 1),
      remove: on(remove),
    }),
  );
}
