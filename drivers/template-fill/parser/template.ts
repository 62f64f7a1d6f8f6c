import type { Position, Statement } from '../../../src/compiler/tree.js';
import { didYouMean, type Source } from '../../../src/core/driver-kit.js';
import { isTrue } from '../../../src/perl/values.js';
import { optSchema, paragraphSchema, type WrittenOptions } from '../options.js';
import type { ParagraphTree } from '../runtime/tree.js';
import { parseCalc, type Reading } from './calc-parser.js';
import { parseLine } from './fields.js';

const COMMENT = '${#}';
const OPT = /^\$\{Opt\s+(\w+)(?:\s+([^\s}]+))?\s*\}/;
const CALC = /^\$\{Calc\s/;

/** Without their trailing white space, which does not include a no-break space. */
function* linesOf(source: Source): Generator<[line: string, at: Position]> {
  const { text } = source;
  for (let offset = 0; offset < text.length; ) {
    const lineBreak = text.indexOf('\n', offset);
    const next = lineBreak === -1 ? text.length : lineBreak + 1;
    let end = next;
    while (end > offset && ' \t\n\v\f\r'.includes(text.charAt(end - 1))) end--;
    yield [text.slice(offset, end), { source, offset }];
    offset = next;
  }
}

function readOpt(match: RegExpExecArray, at: Position, { problems }: Reading): WrittenOptions {
  const [, name = '', written = '1'] = match;
  const known = Object.keys(optSchema.shape);
  if (!known.includes(name)) {
    problems.push({ at, reason: `There is no option "${name}".${didYouMean(name, known)}` });
    return {};
  }
  const value = written === "''" ? '' : written;
  const isFlag = Object.hasOwn(paragraphSchema.shape, name);
  const { data, error } = optSchema.safeParse({ [name]: isFlag ? isTrue(value) : value });
  if (error) problems.push({ at, reason: `The option "${name}": ${error.issues[0]?.message}` });
  return data ?? {};
}

function readCalc(line: string, at: Position, reading: Reading): Statement {
  const skipped = '${Calc'.length;
  const start = { ...at, offset: at.offset + skipped };
  const value = parseCalc(line.slice(skipped, -1), start, reading);
  if (!value) return { kind: 'comment', at, text: line };
  const [name, other] = value.kind === 'report-assign' ? value.names : [];
  if (value.kind === 'report-assign' && name !== undefined && other === undefined) {
    return { kind: 'assign', at, name, value: value.value };
  }
  return { kind: 'evaluate', at, value };
}

export function parseParagraph(source: Source, reading: Reading): ParagraphTree {
  const options: WrittenOptions = {};
  const calculations: Statement[] = [];
  const lines: Statement[] = [];
  /** Comments move with the line that follows them. */
  const comments: Statement[] = [];
  const placeComments = (list: Statement[]): void => {
    for (const comment of comments.splice(0)) list.push(comment);
  };
  let lineCount = 0;
  for (const [line, at] of linesOf(source)) {
    const opt = OPT.exec(line);
    if (opt) Object.assign(options, readOpt(opt, at, reading));
    if (opt || line.startsWith(COMMENT)) {
      comments.push({ kind: 'comment', at, text: opt ? line : line.slice(COMMENT.length) });
    } else if (CALC.test(line) && line.endsWith('}')) {
      placeComments(calculations);
      calculations.push(readCalc(line, at, reading));
    } else {
      placeComments(lines);
      for (const node of parseLine(line, at, reading)) lines.push(node);
      lines.push({ kind: 'report-line-end', at: { source, offset: at.offset + line.length } });
      lineCount++;
    }
  }
  const body = [...calculations, ...lines, ...comments];
  return { source, body, options, lineCount, problems: reading.problems };
}
