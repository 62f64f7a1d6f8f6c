import type * as AcornModule from 'acorn';
import type { Eta } from 'eta';
import {
  asTemplateError,
  messageOf,
  type Source,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import type { Body } from './body.js';

export type Acorn = Pick<typeof AcornModule, 'parse'>;

const AS_FUNCTION_BODY = { ecmaVersion: 'latest', allowReturnOutsideFunction: true } as const;

/** An unclosed tag, string or comment, whose position Eta gives only in its message. */
export function tagError(cause: unknown, source: Source): Error {
  const [, reason, line, column] = /^(.*) at line (\d+) col (\d+):/.exec(messageOf(cause)) ?? [];
  if (!reason) return asTemplateError(cause, { source }, TemplateSyntaxError);
  const place = { source, line: Number(line), column: Number(column) };
  return new TemplateSyntaxError(reason, { cause, place });
}

export function parseCode(code: string, acorn: Acorn): AcornModule.Program {
  // In Eta's own function, a last `if (x)` without a body takes the statement that follows.
  return acorn.parse(`${code};`, AS_FUNCTION_BODY);
}

function faultIn(code: string, acorn: Acorn): { reason: string; position: number } | undefined {
  const open: number[] = [];
  const onToken = ({ type: { label }, start }: AcornModule.Token): void => {
    if (label === '{' || label === '${') open.push(start);
    if (label === '}') open.pop();
  };
  try {
    acorn.parse(code, { ...AS_FUNCTION_BODY, onToken });
    return undefined;
  } catch (thrown) {
    const { pos = 0 } = thrown as { pos?: number };
    const brace = pos >= code.length ? open.at(-1) : undefined;
    if (brace !== undefined) return { reason: 'Unclosed "{"', position: brace };
    return { reason: messageOf(thrown).replace(/ \(\d+:\d+\)$/, ''), position: pos };
  }
}

/** Bad JavaScript, for which Eta gives no position but all the code that it generated. */
export function codeError(cause: unknown, body: Body, eta: Eta, acorn: Acorn): Error {
  let fault = faultIn(body.code, acorn);
  if (!fault) {
    // The body may be at odds with the code around it, as when it declares `include`.
    const code = eta.compileToString(body.source.text);
    const whole = `(function (${eta.config.varName}, options) {${code}\n})`;
    fault = faultIn(whole, acorn);
    if (fault) fault.position -= whole.indexOf(body.code);
  }
  const reason = fault?.reason ?? messageOf(cause).split('\n')[2] ?? messageOf(cause);
  const place = body.placeOf(fault?.position ?? -1);
  return new TemplateSyntaxError(`Bad JavaScript: ${reason}`, { cause, place });
}
