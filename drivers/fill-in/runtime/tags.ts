import {
  type CallText,
  mergeParts,
  type Part,
  splitCall,
  trimParts,
} from '../../../src/compiler/flat/call-text.js';
import { paramNamed } from '../../../src/compiler/flat/params.js';
import { type Params, SafeHtml } from '../../../src/core/driver-kit.js';
import { toText } from '../../../src/perl/values.js';
import { wordEnd } from '../../../src/perl/words.js';

/** The value of a tag, where it is data and not text to scan. */
export interface Filled {
  readonly value: unknown;
}

/** What fills tags besides the params. */
export interface Fillers {
  hookFor(sigil: string): ((body: string, sigil: string) => unknown) | undefined;
  callFunction(name: string, args: Part<Filled>[][]): unknown;
}

/** The sigil and the length of all up to it. Before a word, the last space is the sigil. */
export function sigilOf(content: string): { sigil: string; end: number } | undefined {
  const start = content.length - content.trimStart().length;
  const [first = ''] = content.slice(start, start + 2);
  if (first !== '' && wordEnd(first) === 0) return { sigil: first, end: start + first.length };
  return start === 0 ? undefined : { sigil: content.charAt(start - 1), end: start };
}

/** Whether the sigil of a tag is in its own text, and does not come from a tag inside it. */
export function writesSigil([first]: readonly Part<object>[]): boolean {
  return typeof first === 'string' && first.trim() !== '';
}

export function textOfParts(parts: readonly Part<Filled>[]): string {
  return parts.map((part) => (typeof part === 'string' ? part : toText(part.value))).join('');
}

/** The parts without their first `length` characters. */
function partsAfter(parts: readonly Part<Filled>[], length: number): Part<Filled>[] {
  let left = length;
  return parts.map((part) => {
    if (left <= 0) return part;
    const text = textOfParts([part]);
    const rest = text.slice(left);
    left -= text.length;
    return typeof part === 'string' || rest === '' ? rest : { value: rest };
  });
}

export function callIn<Piece>(body: readonly Part<Piece>[]): CallText<Piece> {
  const call = splitCall(trimParts(mergeParts(body)));
  if (!call) throw new Error('Expected a call such as name() or name(a,b) after "&"');
  return call;
}

export function noHookFor(sigil: string): Error {
  const hint = sigil.trim() ? '' : ': a tag needs a sigil, such as "$" before a name';
  return new Error(`There is no hook for the sigil ${JSON.stringify(sigil)}${hint}`);
}

/** Arguments that are empty once they are filled in are dropped from the end too. */
export function withoutEmptyEnd<Value>(args: readonly Value[]): Value[] {
  return args.slice(0, args.findLastIndex((argument) => argument !== '') + 1);
}

/** The value of a tag, from what lies between its delimiters. */
export function fillTag(content: Part<Filled>[], params: Params, fillers: Fillers): unknown {
  const text = textOfParts(content);
  const head = sigilOf(text);
  if (!head) return undefined;
  const { sigil, end } = head;
  const body = text.slice(end).trimEnd();
  const hook = fillers.hookFor(sigil);
  if (hook) return hook(body, sigil);
  if (sigil === '$') return paramNamed(params, body);
  if (sigil !== '&') throw noHookFor(sigil);
  const { name, args } = callIn(partsAfter(content, end));
  return fillers.callFunction(textOfParts(name), args);
}

/** The param that a tag with tags inside it names. */
export function builtParam(params: Params, name: unknown): unknown {
  return paramNamed(params, toText(name).trimEnd());
}

/** Text is scanned again and trusted HTML never. Other values stay whole, for components. */
export function rescanned(value: unknown, leftDelimiter: string): Part<Filled> {
  if (typeof value === 'string') return value;
  if (value instanceof SafeHtml) return { value };
  const text = toText(value);
  return text === '' || text.includes(leftDelimiter) ? text : { value };
}
