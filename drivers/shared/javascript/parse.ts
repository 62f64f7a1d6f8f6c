import type * as AcornModule from 'acorn';
import { messageOf } from '../../../src/core/driver-kit.js';

export type Acorn = Pick<typeof AcornModule, 'parse'>;

/** What is wrong with some JavaScript. For a bracket that is never closed, `offset` is the bracket. */
export class ScriptFault extends SyntaxError {
  constructor(
    reason: string,
    readonly offset: number,
  ) {
    super(reason);
  }
}

const TOKEN = /[\p{ID_Continue}$]+|=>|\.\.\.|\S/uy;
const OPENING = new Set(['(', '[', '{', '${']);
const CLOSING = new Set([')', ']', '}']);

function parse(acorn: Acorn, code: string, canAwait: boolean): AcornModule.Program {
  const open: number[] = [];
  const onToken = ({ type: { label }, start }: AcornModule.Token): void => {
    if (OPENING.has(label)) open.push(start);
    if (CLOSING.has(label)) open.pop();
  };
  try {
    return acorn.parse(code, {
      ecmaVersion: 'latest',
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: canAwait,
      onToken,
    });
  } catch (thrown) {
    const { pos } = thrown as { pos?: number };
    if (pos === undefined) throw thrown;
    const reason = messageOf(thrown).replace(/ \(\d+:\d+\)$/, '');
    if (reason !== 'Unexpected token') throw new ScriptFault(reason, pos);
    TOKEN.lastIndex = pos;
    const token = TOKEN.exec(code)?.[0];
    if (token) throw new ScriptFault(`${reason} '${token}'`, pos);
    const bracket = open.at(-1);
    const unclosed = bracket === undefined ? '' : `: unclosed "${code[bracket]}"`;
    throw new ScriptFault(`Unexpected end of input${unclosed}`, bracket ?? pos);
  }
}

/** Parses the body of a function, which may `await`. Throws a `ScriptFault`. */
export function parseBody(acorn: Acorn, code: string): AcornModule.Program {
  try {
    return parse(acorn, code, true);
  } catch (fault) {
    if (!code.includes('await')) throw fault;
    // Outside an async function, `await` is an ordinary name.
    try {
      return parse(acorn, code, false);
    } catch {
      throw fault;
    }
  }
}

export function findSyntaxFault(acorn: Acorn, code: string): ScriptFault | undefined {
  try {
    parseBody(acorn, code);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof ScriptFault) return thrown;
    throw thrown;
  }
}
