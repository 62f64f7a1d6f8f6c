import type { NestedPosition } from '../../../src/compiler/generator/chain.js';
import { lazyPattern } from '../../../src/compiler/match-at.js';
import type { Expression, Loop } from '../../../src/compiler/tree.js';
import type { Settings } from '../options/settings.js';
import { embedOf, perlNumberOf, Scanner } from './scanner.js';

const NUMBER = /[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?=\s*[,)])/y;
const PLAIN_ARGUMENT = /[^\s,()]+/y;
const SEGMENT = /[^\s.,()]+/y;
const IDENTIFIER = lazyPattern(String.raw`[a-z_][\p{L}\p{N}_]*`, 'iuy');
const ITEM_NAME = /:\s*([a-z_]\w*)\s*$/i;

function hasPaths({ flavour }: Settings): boolean {
  return flavour === 'native' || flavour === 'dot';
}

function isFunction(name: string, { functions, flavour }: Settings): boolean {
  // In native, a word before a parenthesis is far more likely a misspelled helper than a param.
  return name in functions || (flavour === 'native' && /^\w+$/.test(name));
}

function readArgument(scanner: Scanner): Expression {
  const { at, settings } = scanner;
  const text = scanner.takeString('\'"`');
  if (text !== undefined) return { kind: 'literal', at, value: text };
  const digits = scanner.take(NUMBER);
  if (digits) return perlNumberOf(digits, at);
  if (scanner.takeEmbedStart()) return embedOf(scanner.readArguments(readArgument), at);
  const name = hasPaths(settings) ? undefined : scanner.take(PLAIN_ARGUMENT);
  const argument = name ? ({ kind: 'name', at, name } as const) : readPath(scanner);
  if (!argument) throw scanner.expected('a name, a number or text in quotes');
  return argument;
}

/** Gives nothing if what comes next is no path. */
function readPath(scanner: Scanner): Expression | undefined {
  const { at, settings } = scanner;
  const name = scanner.take(SEGMENT);
  if (!name) return undefined;
  let path: Expression =
    isFunction(name, settings) && scanner.take('(')
      ? { kind: 'call', at, name, args: scanner.readArguments(readArgument) }
      : { kind: 'name', at, name };
  while (scanner.take('.')) {
    const value = scanner.take(settings.flavour === 'native' ? SEGMENT : IDENTIFIER());
    if (!value) return undefined;
    const args = scanner.take('(') ? scanner.readArguments(readArgument) : undefined;
    path = { kind: 'member', at, object: path, key: { kind: 'literal', at, value }, args };
  }
  return path;
}

/** The value of a NAME: an embed, a path or a call. Anything else is a name, whatever it holds. */
export function parseName(name: string, at: NestedPosition, settings: Settings): Expression {
  if (!/[.(]/.test(name)) return { kind: 'name', at, name };
  const scanner = new Scanner(name, at, settings);
  if (scanner.takeEmbedStart()) {
    const embed = embedOf(scanner.readArguments(readArgument), at);
    scanner.expectEnd();
    return embed;
  }
  const path = hasPaths(settings) ? readPath(scanner) : undefined;
  if (path && scanner.isAtEnd) return path;
  if (settings.flavour === 'native' && path?.kind === 'call') scanner.expectEnd();
  return { kind: 'name', at, name };
}

/** The NAME of a loop, which may end in `:item`. A Dot loop over a path always names its item. */
export function parseLoopName(
  name: string,
  at: NestedPosition,
  settings: Settings,
): Pick<Loop, 'list' | 'variable'> {
  const item = hasPaths(settings) ? ITEM_NAME.exec(name) : null;
  const list = parseName(item?.index ? name.slice(0, item.index).trimEnd() : name, at, settings);
  const variable = item?.index ? item[1] : undefined;
  if (settings.flavour !== 'dot') return { list, variable };
  if (list.kind === 'name') return { list: { ...list, name } };
  return { list, variable: variable ?? 'this' };
}
