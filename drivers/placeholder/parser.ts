import { literalAt, operationAt } from '../../src/compiler/flat/dialect.js';
import { embedIn, readEmbedArguments } from '../../src/compiler/flat/embed-call.js';
import type { Expression, Node, Statement } from '../../src/compiler/tree.js';
import type { Source } from '../../src/core/driver-kit.js';
import { lowerCase } from '../../src/perl/strings.js';
import { wordEnd } from '../../src/perl/words.js';
import {
  type Candidate,
  type Convention,
  candidatesIn,
  isUsualName,
  LONGEST_USUAL_NAME,
  missingText,
} from './runtime.js';

/** Placeholders that share delimiters, as in `%%w%%x%%h%%`: `x` is one if `w` has no value. */
export interface Overlap extends Node<'overlap'> {
  readonly text: string;
  /** What each of them stands for. */
  readonly values: readonly Expression[];
}

declare module '../../src/compiler/tree.js' {
  interface ExpressionKinds {
    overlap: Overlap;
  }
}

export interface Syntax extends Convention {
  readonly embedTagName: readonly string[];
  readonly escape: string;
}

interface Placeholder {
  readonly start: number;
  readonly end: number;
  readonly value: Expression;
  readonly fallback?: string;
}

function* wordPlaceholders(source: Source, syntax: Syntax): Generator<Placeholder> {
  const { text } = source;
  const { open, missing } = syntax;
  const embedNames = syntax.embedTagName.map(lowerCase);
  for (let start = text.indexOf(open); start !== -1; ) {
    const at = { source, offset: start };
    let end = wordEnd(text, start + open.length);
    const name = lowerCase(text.slice(start + open.length, end));
    if (name === '') {
      end = start + 1;
    } else if (text[end] === '(' && embedNames.includes(name)) {
      const call = readEmbedArguments(text, end + 1, at);
      end = call.end;
      yield { start, end, value: call.embed };
    } else {
      const fallback = missing === undefined ? text.slice(start, end) : missingText(missing, name);
      yield { start, end, value: { kind: 'name', at, name }, fallback };
    }
    start = text.indexOf(open, end);
  }
}

function placeholderOf(source: Source, candidate: Candidate, syntax: Syntax): Placeholder {
  const { start, end, name, isWord } = candidate;
  const { missing } = syntax;
  const at = { source, offset: start };
  const embed = embedIn(name, syntax.embedTagName, at);
  if (embed) return { start, end, value: embed };
  const otherwise =
    missing !== undefined && isWord ? missingText(missing, name) : source.text.slice(start, end);
  const value = operationAt(at, 'givenOr', { kind: 'name', at, name }, literalAt(at, otherwise));
  return { start, end, value };
}

/** The candidates that look meant, in groups that overlap. */
function likelyGroups(text: string, syntax: Syntax): Candidate[][] {
  const groups: Candidate[][] = [];
  // Up to here lies a placeholder that is replaced whatever the params are.
  let taken = 0;
  for (const candidate of candidatesIn(text, syntax)) {
    const { start, end, name, isWord } = candidate;
    if (start < taken) continue;
    const isEmbed = syntax.embedTagName.some((tagName) => name.startsWith(`${tagName}(`));
    const isCertain = isEmbed || (isWord && syntax.missing !== undefined);
    if (!isCertain && !isUsualName(name)) continue;
    const group = groups.at(-1) ?? [];
    if (start < (group.at(-1)?.end ?? 0)) {
      group.push(candidate);
      continue;
    }
    groups.push([candidate]);
    if (isCertain) taken = end;
  }
  return groups;
}

function mergedGroup(source: Source, group: Candidate[], syntax: Syntax): Placeholder {
  const members = group.map((candidate) => placeholderOf(source, candidate, syntax));
  const [first, ...others] = members as [Placeholder, ...Placeholder[]];
  const end = others.at(-1)?.end;
  if (end === undefined) return first;
  const { start } = first;
  const text = source.text.slice(start, end);
  const values = members.map(({ value }) => value);
  return { start, end, value: { kind: 'overlap', at: { source, offset: start }, text, values } };
}

/** Any text can be a key, so candidates with odd names count too where they overlap no other. */
function* closedPlaceholders(source: Source, syntax: Syntax): Generator<Placeholder> {
  const likely = likelyGroups(source.text, syntax).map((group) =>
    mergedGroup(source, group, syntax),
  );
  let next = 0;
  let from = 0;
  for (const candidate of candidatesIn(source.text, syntax)) {
    const { start, end, name } = candidate;
    const ahead = likely[next];
    if (ahead?.start === start) {
      yield ahead;
      next++;
      from = ahead.end;
    } else if (start >= from && end <= (ahead?.start ?? end) && isOddName(name, syntax)) {
      yield placeholderOf(source, candidate, syntax);
      from = end;
    }
  }
}

function isOddName(name: string, { open, close }: Convention): boolean {
  if (name.length > LONGEST_USUAL_NAME || name.includes('\n')) return false;
  return [...name.trim()].some((character) => !(open + close).includes(character));
}

export function parsePlaceholders(source: Source, syntax: Syntax): Statement[] {
  const body: Statement[] = [];
  let from = 0;
  const addText = (end?: number): void => {
    const text = source.text.slice(from, end);
    if (text) body.push({ kind: 'text', at: { source, offset: from }, text });
  };
  const find = syntax.close === '' ? wordPlaceholders : closedPlaceholders;
  for (const { start, end, value, fallback } of find(source, syntax)) {
    addText(start);
    body.push({ kind: 'print', at: value.at, value, escape: syntax.escape, fallback });
    from = end;
  }
  addText();
  return body;
}

/** An embed, or all that lies between two. No odd name reaches from one stretch into the next. */
interface Stretch {
  readonly offset: number;
  readonly text: string;
  readonly nodes: readonly Statement[];
}

function isEmbedTag(node: Statement | undefined): boolean {
  return node?.kind === 'print' && node.value.kind === 'embed';
}

export function stretchesOf(body: readonly Statement[]): Stretch[] {
  const stretches: Stretch[] = [];
  let first = 0;
  for (const [index, node] of body.entries()) {
    const next = body[index + 1];
    if (next && !isEmbedTag(node) && !isEmbedTag(next)) continue;
    const { source, offset } = (body[first] as Statement).at;
    const text = source.text.slice(offset, next?.at.offset);
    stretches.push({ offset, text, nodes: body.slice(first, index + 1) });
    first = index + 1;
  }
  return stretches;
}
