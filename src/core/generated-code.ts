import { TemplateError } from './errors.js';

export type GeneratedFunction = (...args: never[]) => unknown;

/** Functions that `anytemplate build` has written out, each by the `codeKey` of its code. */
export type CompiledCode = Readonly<Record<string, GeneratedFunction>>;

/** `identity` stands for the body in a build, for a driver that cannot generate it on every host. */
export type MakeFunction = (
  parameters: readonly string[],
  body: string,
  identity?: string,
) => GeneratedFunction;

/** Two 32-bit FNV-1a hashes, of which one runs backwards, and the length. */
export function codeKey(parameters: readonly string[], body: string): string {
  const code = `${parameters}\n${body}`;
  let [forward, backward] = [0x811c9dc5, 0x811c9dc5];
  for (let index = 0; index < code.length; index++) {
    forward = Math.imul(forward ^ code.charCodeAt(index), 0x01000193);
    backward = Math.imul(backward ^ code.charCodeAt(code.length - 1 - index), 0x01000193);
  }
  return [forward, backward, code.length].map((number) => (number >>> 0).toString(36)).join('-');
}

const FORBIDDEN = 'This host forbids generated code';

function forbidden(reason: string, cause: unknown): TemplateError {
  return new TemplateError(`${FORBIDDEN}${reason}`, { cause });
}

/** The one place where code is made from a string. A fault in the code is a `SyntaxError`. */
export const evaluate: MakeFunction = (parameters, body) => {
  try {
    return new Function(...parameters, body) as GeneratedFunction;
  } catch (thrown) {
    if (!(thrown instanceof EvalError)) throw thrown;
    throw forbidden(
      '. Compile the templates ahead, with: anytemplate build FOLDER --out FILE',
      thrown,
    );
  }
};

/**
 * Takes a function from a build, if that has the very same code. So a build of another version, or
 * for other options, can only be of no use, and never wrong.
 */
export function replaying(compiled: CompiledCode, otherwise: MakeFunction): MakeFunction {
  return (parameters, body, identity = body) => {
    try {
      return compiled[codeKey(parameters, identity)] ?? otherwise(parameters, body);
    } catch (thrown) {
      if (!(thrown instanceof TemplateError)) throw thrown;
      const why = 'It is new, or was built with other options or by another version of anytemplate';
      const reason = `, and the build lacks that of this template. ${why}. Build again, with: anytemplate build`;
      throw forbidden(reason, thrown.cause);
    }
  };
}
