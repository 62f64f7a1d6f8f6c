import { compileFunction } from 'node:vm';

const COMMENT_OR_STRING =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\$]|\\.|\$(?!\{))*`/g;

/** The code with its comments, and what is between its quotes, turned into spaces. */
export function withoutProse(code: string): string {
  return code.replace(COMMENT_OR_STRING, (text) =>
    text[0] === '/' ? ' '.repeat(text.length) : `"${' '.repeat(text.length - 2)}"`,
  );
}

interface SyntaxFault {
  error: SyntaxError;
  /** Where in the code it is. For a bracket that is never closed, the bracket. */
  offset: number;
}

function unclosedBracket(code: string): number | undefined {
  const open: number[] = [];
  for (const { 0: bracket, index } of withoutProse(code).matchAll(/[()[\]{}]/g)) {
    if ('([{'.includes(bracket)) open.push(index);
    else open.pop();
  }
  return open.at(-1);
}

/** The offset of a line and a column, both from 1, as JavaScript counts them. */
export function offsetInCode(code: string, line: number, column: number): number {
  const lineBreak = /\r\n|[\r\n\u2028\u2029]/g;
  for (let passed = 1; passed < line; passed++) {
    if (!lineBreak.test(code)) return code.length;
  }
  return lineBreak.lastIndex + column - 1;
}

/** Finds what is wrong with the body of a function. `new Function` does not say where. */
export function findSyntaxFault(code: string): SyntaxFault | undefined {
  try {
    compileFunction(code, [], { filename: 'body' });
    return undefined;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const [, line = 1, indent = ''] = /^body:(\d+)\n.*\n([ \t]*)/.exec(error.stack ?? '') ?? [];
    const bracket = error.message.includes('end of input') ? unclosedBracket(code) : undefined;
    return { error, offset: bracket ?? offsetInCode(code, Number(line), indent.length + 1) };
  }
}
