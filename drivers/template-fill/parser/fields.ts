import { operationAt } from '../../../src/compiler/flat/dialect.js';
import type { Expression, Position, Statement } from '../../../src/compiler/tree.js';
import { toNumber } from '../../../src/perl/values.js';
import { variableAt } from '../runtime/tree.js';
import { parseArguments, type Reading } from './calc-parser.js';
import { WORD } from './calc-tokens.js';

const FIELD_START = new RegExp(`\\$\\{(${WORD}(?:\\.${WORD})?)(?:@(${WORD}))?`, 'gu');

/** `${name@conversion<argument>%format}`. The offsets are those in its line. */
interface Field {
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly conversion: string | undefined;
  readonly argument: string | undefined;
  readonly argumentStart: number;
  readonly format: string;
}

/** No part of the line is searched twice for a `>` or a `}`, however many fields are unclosed. */
function* fieldsOf(line: string): Generator<Field> {
  const lastBrace = line.lastIndexOf('}');
  const lastAngle = line.lastIndexOf('>');
  let angle = -1;
  let end = 0;
  for (const match of line.matchAll(FIELD_START)) {
    const [head, name = '', conversion] = match;
    if (match.index < end) continue;
    let index = match.index + head.length;
    const argumentStart = index + 1;
    const hasArgument = conversion !== undefined && line[index] === '<' && index < lastAngle;
    if (hasArgument) {
      if (angle < index) angle = line.indexOf('>', index);
      index = angle + 1;
    }
    if (index > lastBrace || (line[index] !== '%' && line[index] !== '}')) continue;
    end = line.indexOf('}', index) + 1;
    const argument = hasArgument ? line.slice(argumentStart, angle) : undefined;
    const format = line.slice(index, end - 1);
    yield { start: match.index, end, name, conversion, argument, argumentStart, format };
  }
}

function converted(field: Field, at: Position, reading: Reading): Expression {
  const { name, conversion, argument } = field;
  const value = variableAt(at, name);
  const literal = (given: string | number): Expression => ({ kind: 'literal', at, value: given });
  if (conversion === undefined) return value;
  if (conversion === 'time') return operationAt(at, '@time', value, literal(argument || '%c'));
  if (conversion === 'center') {
    const width = Math.min(Math.trunc(toNumber(argument)) || 0, Number.MAX_SAFE_INTEGER);
    return operationAt(at, '@center', value, literal(width));
  }
  if (reading.embedTagName.includes(conversion)) {
    const start = { ...at, offset: at.offset + field.argumentStart - field.start };
    const args = parseArguments(argument ?? '', start, reading);
    if (args) return { kind: 'embed', at, component: literal(name), args };
    return { kind: 'literal', at, value: undefined };
  }
  if (Object.hasOwn(reading.helpers, conversion)) {
    const args = argument === undefined ? [value] : [value, literal(argument)];
    return { kind: 'call', at, name: conversion, args };
  }
  reading.problems.push({ at, reason: `There is no conversion or helper "${conversion}"` });
  return value;
}

/** The text and the fields of a line that starts at `start`. */
export function* parseLine(line: string, start: Position, reading: Reading): Generator<Statement> {
  const positionOf = (index: number): Position => ({ ...start, offset: start.offset + index });
  let index = 0;
  for (const field of fieldsOf(line)) {
    const text = line.slice(index, field.start);
    if (text !== '') yield { kind: 'text', at: positionOf(index), text };
    const at = positionOf(field.start);
    let value = converted(field, at, reading);
    if (field.format !== '') {
      value = operationAt(at, 'format', value, { kind: 'literal', at, value: field.format });
    }
    yield { kind: 'print', at, value, escape: reading.escape, fallback: `\${${field.name}}` };
    index = field.end;
  }
  if (index < line.length) yield { kind: 'text', at: positionOf(index), text: line.slice(index) };
}
