import { readProperty } from '../../../../src/compiler/runtime/properties.js';
import { SafeHtml } from '../../../../src/core/driver-kit.js';
import { isTrue } from '../../../../src/perl/values.js';
import {
  assignTo,
  dot,
  dotOrCreate,
  fieldOf,
  holdsTruth,
  type OwnFunction,
} from '../values/dot.js';
import { isHash, isMissing, textOf } from '../values/values.js';
import { testable } from './async-embeds.js';
import { raise } from './failures.js';
import type { Render } from './render.js';

/** One step of a path whose keys and arguments have been evaluated. */
export type Step = readonly [key: unknown, args?: readonly unknown[] | undefined];
export type Steps = readonly [Step, ...Step[]];

/** Setting an entry of a hash takes about as long as this many rounds of a loop. */
const ROUNDS_PER_ENTRY = 6;

/** A lone name with dots in it is a whole path. */
function expanded(steps: Steps): Steps {
  const [[key, args]] = steps;
  if (steps.length > 1 || args || !textOf(key).includes('.')) return steps;
  const [first = '', ...others] = textOf(key).split('.');
  return [[first], ...others.map((name): Step => [name])];
}

export function readPath(render: Render, steps: Steps): unknown {
  const [[root, rootArgs], ...others] = expanded(steps);
  const name = textOf(root);
  let value = render.data.hides(name) ? undefined : render.get(name, rootArgs);
  for (const [key, args] of others) value = dot(render.data, value, key, args);
  return value;
}

/** What the last step is taken from, or undefined if that is the stash. */
function ownerOf(render: Render, [first, ...others]: Steps): unknown {
  return others.length === 0
    ? undefined
    : readPath(render, [[first[0], first[1] ?? []], ...others.slice(0, -1)]);
}

/** Gives the value that was assigned, or `''`. */
export function assignPath(
  render: Render,
  steps: Steps,
  value: unknown,
  isDefault = false,
): unknown {
  const { data } = render;
  const [[root, rootArgs], ...others] = expanded(steps);
  const name = textOf(root);
  const last = others.pop();
  if (data.hides(name)) return '';
  if (!last) {
    if (!isDefault || !isTrue(testable(render.stored(name), 'DEFAULT'))) render.set(name, value);
    return value;
  }
  data.countRounds(ROUNDS_PER_ENTRY);
  if (isMissing(render.stored(name))) render.set(name, data.own({}));
  let owner = render.get(name, rootArgs);
  for (const [key, args] of others) owner = dotOrCreate(data, owner, key, args);
  if (isDefault) testable(fieldOf(data, data.current(owner), textOf(last[0])), 'DEFAULT');
  if (isDefault && holdsTruth(data, owner, last[0])) return '';
  assignTo(data, owner, last[0], value, last[1]);
  return data.hides(textOf(last[0])) ? '' : value;
}

/** `\path`: all but the last step are taken now. */
export function referTo(render: Render, steps: Steps): OwnFunction {
  const [key, args = []] = steps.at(-1) as Step;
  const owner = ownerOf(render, steps);
  const reference: OwnFunction = (...more) => {
    if (steps.length === 1) return readPath(render, [[key, [...args, ...more]]]);
    return isMissing(owner) ? '' : dot(render.data, owner, key, [...args, ...more]);
  };
  reference.isOwn = true;
  return reference;
}

/** The methods `trim` and `collapse` also change the variable that holds the text. */
export function readAndTidy(render: Render, steps: Steps, method: string): unknown {
  const { data } = render;
  const [key, args] = steps.at(-1) as Step;
  const owner = data.current(ownerOf(render, steps));
  const isVariable = steps.length === 1;
  const value = isVariable ? readPath(render, steps) : dot(data, owner, key, args);
  const tidied = dot(data, value, method);
  if (tidied === value || (typeof value !== 'string' && !(value instanceof SafeHtml)))
    return tidied;
  const name = textOf(key);
  if (isVariable) {
    if (render.stored(name) === value) render.set(name, tidied);
  } else if ((isHash(owner) || Array.isArray(owner)) && readProperty(owner, name) === value) {
    assignTo(data, owner, key, tidied);
  }
  return tidied;
}

function describeStep([key, args]: Step): string {
  const texts = args?.map(textOf).map((text) => (/^\d+$/.test(text) ? text : `'${text}'`));
  return textOf(key) + (texts?.length ? `(${texts.join(', ')})` : '');
}

/** Under STRICT. */
export function readDefined(render: Render, steps: Steps): unknown {
  const value = readPath(render, steps);
  if (!isMissing(value)) return value;
  throw raise('var.undef', `undefined variable: ${steps.map(describeStep).join('.')}`);
}
