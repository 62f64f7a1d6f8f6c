import { unescaped } from '../../runtime/values/markup.js';
import { textOf } from '../../runtime/values/values.js';
import { MARKUP_METHODS, PLAIN_METHODS, type Virtual } from './methods.js';
import { get, orEmpty } from './values.js';

function lookUpIn(
  methods: readonly Virtual[],
  value: unknown,
  [given, ...args]: unknown[],
): unknown {
  const key = unescaped(orEmpty(given));
  const method = methods.find((each) => each.key === key);
  return method ? method(value, ...args) : get(value, key, ...args);
}

/** A step whose key is only known when rendering, and so may name any virtual method. */
export function lookUp(value: unknown, ...keyAndArguments: unknown[]): unknown {
  return lookUpIn(PLAIN_METHODS, value, keyAndArguments);
}

/** A step whose key is only known when rendering, and so may name any virtual method. */
export function lookUpEscaping(value: unknown, ...keyAndArguments: unknown[]): unknown {
  return lookUpIn(MARKUP_METHODS, value, keyAndArguments);
}

/** The param that a text names. With dots in it, that is a whole path. */
export function paramNamed(params: unknown, name: unknown): unknown {
  const [first, ...keys] = textOf(unescaped(orEmpty(name))).split('.');
  return keys.reduce((value, key) => lookUp(value, key), get(params, first));
}
