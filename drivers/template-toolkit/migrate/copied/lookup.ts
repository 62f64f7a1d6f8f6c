import { isTrue } from '../../../../src/perl/values.js';
import { assignTo, dot, dotOrCreate, holdsTruth } from '../../runtime/values/dot.js';
import { unescaped } from '../../runtime/values/markup.js';
import { isHash, isMissing, textOf } from '../../runtime/values/values.js';
import { called, DATA, RULES } from './data.js';
import { MARKUP_METHODS, PLAIN_METHODS } from './methods.js';
import { argumentOf, behind, shown, storedIn, viewed } from './view.js';
import { definite } from './virtual.js';

export const MODULE = import.meta.url;

function stepOf(value: unknown, key: unknown, ...args: unknown[]): unknown {
  return dot(DATA, called(value), key, args.map(definite));
}

function anyStepOf(value: unknown, given: unknown, ...args: unknown[]): unknown {
  const key = unescaped(definite(given));
  const method = (RULES.escapes ? MARKUP_METHODS : PLAIN_METHODS).find((one) => one.key === key);
  return method ? method.plain(value, ...args) : stepOf(value, key, ...args);
}

/** An entry of a hash that a template made is itself, so that it can be changed. */
function stepInView(step: typeof stepOf, [value, key, ...args]: unknown[]): unknown {
  const [owner, name] = [behind(value), unescaped(argumentOf(key))];
  const isMade = RULES.isViewed && owner === value && (isHash(value) || Array.isArray(value));
  const hasEntry = isMade && !Array.isArray(name) && textOf(name) !== 'length';
  if (hasEntry && Object.hasOwn(value, textOf(name)) && !DATA.hides(textOf(name)))
    return Reflect.get(value, textOf(name));
  return shown(step(isMade ? argumentOf(value) : owner, name, ...args.map(argumentOf)));
}

/** An entry of a hash, an item of a list, or the result of a method. */
export const get = viewed(stepOf, (...args) => stepInView(stepOf, args));

/** A step whose key is only known when rendering, and so may name any virtual method. */
export const at = viewed(anyStepOf, (...args) => stepInView(anyStepOf, args));

/** Calls a function. Any other value ignores the arguments. */
export const invoke = viewed((value, ...args) =>
  DATA.evaluate(value, undefined, args.map(definite)),
);

function named(params: unknown, name: unknown, ...variables: unknown[]): unknown {
  const [first = '', ...keys] = textOf(unescaped(definite(name))).split('.');
  const start = stepOf(variables.find((hash) => Object.hasOwn(hash || {}, first)) ?? params, first);
  return keys.reduce((value, key) => anyStepOf(behind(value), key), behind(start));
}

/** The variable that a text names: one in the hashes after it, or a param. With dots, it is a path. */
export const variableNamed = viewed(named, (params, name, ...variables) =>
  shown(named(params, argumentOf(name), ...variables)),
);

function extended(hash: unknown, key: unknown, value: unknown): unknown {
  return { ...(hash as object), [textOf(unescaped(argumentOf(key)))]: storedIn({}, value) };
}

/** A copy of a hash with one more entry. */
export const withEntry = viewed(extended, extended);

function entryIfNamed(current: unknown, name: unknown, key: unknown, hash: unknown): unknown {
  return textOf(argumentOf(key)) === name ? Reflect.get(hash as object, name as string) : current;
}

/** The value of the variable `name`, after the one that `key` names has been set in `hash`. */
export const ifNamed = viewed(entryIfNamed, entryIfNamed);

function change(given: unknown, path: unknown[], isDefault: boolean): unknown {
  const root = isMissing(behind(given)) ? {} : given;
  const value = path.pop();
  const keys = path.map((key) => unescaped(definite(argumentOf(key))));
  const last = keys.pop();
  let [owner, holder]: unknown[] = [behind(root), root];
  for (const key of keys) {
    const inner = dotOrCreate(DATA, owner, key);
    owner = behind(inner);
    if (owner !== inner) holder = inner;
  }
  const isKept =
    isDefault && holdsTruth(DATA, owner, last) && isTrue(behind(dot(DATA, owner, last)));
  if (!isKept) assignTo(DATA, owner, last, storedIn(holder, value));
  return root;
}

function set(hash: unknown, ...keysAndValue: unknown[]): unknown {
  return change(hash, keysAndValue, false);
}

function setDefault(hash: unknown, ...keysAndValue: unknown[]): unknown {
  return change(hash, keysAndValue, true);
}

/** Takes keys and then a value, and sets it in place. It makes the hashes that it needs. */
export const put = viewed(set, set);

/** As `put`, unless there is a true value already. */
export const putDefault = viewed(setDefault, setDefault);
