import { type Params, SafeHtml } from '../../../../src/core/driver-kit.js';
import { percentEncode } from '../../../../src/perl/escape.js';
import { isTrue } from '../../../../src/perl/values.js';
import { htmlOf, unescaped } from '../values/markup.js';
import { isHash, textOf } from '../values/values.js';
import { pairs } from '../vmethods/hash.js';

export function encodeParameter(value: unknown): string {
  return percentEncode(textOf(value), /[^\w.-]+/gu);
}

function queryOf(parameters: Params, escapes: boolean): string {
  const encode = (value: unknown): string => encodeParameter(escapes ? unescaped(value) : value);
  return pairs(parameters)
    .filter(({ value }) => textOf(value) !== '')
    .flatMap(({ key, value }) => [value].flat().map((item) => `${encode(key)}=${encode(item)}`))
    .join('&amp;');
}

/** Gives a function that takes another base, further parameters, or both. */
export function urlPlugin(
  escapes: boolean,
  base?: unknown,
  defaults?: unknown,
): (...args: unknown[]) => unknown {
  return (...args) => {
    const path = [isHash(args[0]) ? undefined : args.shift(), base].find(isTrue);
    const query = queryOf(
      Object.assign(Object.create(null), ...[defaults, args[0]].filter(isHash)),
      escapes,
    );
    const url = [escapes ? htmlOf(path) : textOf(path), query].filter(Boolean).join('?');
    return escapes ? new SafeHtml(url) : url;
  };
}
