import { embedIn } from '../../../src/compiler/flat/embed-call.js';
import type { Expression, Statement } from '../../../src/compiler/tree.js';
import { type Limits, limitError, type Source } from '../../../src/core/driver-kit.js';
import { findLabel } from '../runtime.js';
import { pairedKeywords } from './conditions.js';

export interface Syntax {
  readonly escape: string;
  readonly embedTagName: readonly string[];
  readonly limits: Limits;
}

interface OpenBlock {
  readonly outer: Statement[];
  readonly otherwise: Statement[];
}

/** Adds the text and the labels that lie between two keywords. */
function addRun(
  body: Statement[],
  source: Source,
  start: number,
  end: number,
  syntax: Syntax,
): void {
  const run = source.text.slice(start, end);
  for (let from = 0; ; ) {
    const span = findLabel(run, from);
    const text = run.slice(from, span?.start);
    if (text) body.push({ kind: 'text', at: { source, offset: start + from }, text });
    if (!span) return;
    const at = { source, offset: start + span.start };
    const name: Expression = { kind: 'name', at, name: span.label };
    const value = embedIn(span.label, syntax.embedTagName, at) ?? name;
    body.push({ kind: 'print', at, value, escape: syntax.escape });
    from = span.end;
  }
}

export function parseEasyTemplate(source: Source, syntax: Syntax): Statement[] {
  const open: OpenBlock[] = [];
  let body: Statement[] = [];
  let from = 0;
  for (const { word, label, start, end } of pairedKeywords(source.text)) {
    const block = open.at(-1);
    // Any `ELSE` but the first of a block is a label like any other.
    if (word === 'ELSE' && (!block || body === block.otherwise)) continue;
    addRun(body, source, from, start, syntax);
    from = end;
    if (word === 'IF') {
      const at = { source, offset: start };
      if (open.length >= syntax.limits.nesting) throw limitError('nesting', syntax.limits, at);
      const test: Expression = { kind: 'name', at, name: label };
      const chosen: Statement[] = [];
      const otherwise: Statement[] = [];
      body.push({ kind: 'if', at, branches: [{ at, test, body: chosen }], otherwise });
      open.push({ outer: body, otherwise });
      body = chosen;
    } else if (block) {
      if (word === 'ENDIF') open.pop();
      body = word === 'ENDIF' ? block.outer : block.otherwise;
    }
  }
  addRun(body, source, from, source.text.length, syntax);
  return body;
}
