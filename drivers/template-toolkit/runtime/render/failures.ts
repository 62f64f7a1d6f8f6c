import { RenderError, type TemplateError } from '../../../../src/core/driver-kit.js';
import { Exception } from '../values/exception.js';
import { isHash, textOf } from '../values/values.js';
import { isCatchable } from './async-embeds.js';

/** Raising an error, and catching one, each take about as long as this many rounds of a loop. */
export const ROUNDS_PER_ERROR = 200;

/*
 * What travels up is always a `TemplateError`, so that it collects its position and its chain.
 * What only Template Toolkit knows of it is kept beside it.
 */
const exceptions = new WeakMap<TemplateError, Exception>();
const outputs = new WeakMap<TemplateError, string>();

/** Says how CATCH sees an error. */
export function typed(error: TemplateError, type: string, info: unknown): TemplateError {
  exceptions.set(error, new Exception(type, info));
  return error;
}

export function raise(type: string, info: unknown, advice?: string): TemplateError {
  const exception = new Exception(type, info);
  const details =
    isHash(info) && Array.isArray(info.args) ? info.args.map(textOf).join(', ') : info;
  const reason = `${type} error - ${textOf(details).trimEnd()}${advice ? `. ${advice}` : ''}`;
  return new RenderError(reason, { cause: exception });
}

/** THROW. With one argument, that is the info, or an exception to throw again. */
export function thrownError(type: unknown, info?: unknown): TemplateError {
  if (type instanceof Exception) return raise(type.type, type.info);
  return info === undefined ? raise('undef', type) : raise(textOf(type), info);
}

export function exceptionOf(error: TemplateError): Exception {
  const known = exceptions.get(error);
  if (known) return known;
  const { type, info = error.reason } = Object(error.cause) as { type?: unknown; info?: unknown };
  const isTyped = typeof type === 'string' && 'info' in Object(error.cause);
  return isTyped ? new Exception(type, info) : new Exception('undef', error.reason);
}

/** The output that was made before an error, and has not reached the page. */
export function outputOf(error: TemplateError): string {
  return outputs.get(error) ?? '';
}

export function withOutput(error: TemplateError, output: string): TemplateError {
  outputs.set(error, output);
  return error;
}

/** The end of a file or a block, at which a RETURN stops. Gives the output. */
export function leaveBlock(error: TemplateError, outputBefore: string): string {
  if (!isCatchable(error)) throw error;
  const output = outputBefore + outputOf(error);
  if (exceptionOf(error).type === 'return') return output;
  throw withOutput(error, output);
}

/** The start of a CATCH, which limits, RETURN and STOP pass. Gives the output so far. */
export function enterCatch(error: TemplateError, outputBefore: string): string {
  if (!isCatchable(error)) throw error;
  const output = outputBefore + outputOf(error);
  const { type } = exceptionOf(error);
  if (type === 'return' || type === 'stop') throw withOutput(error, output);
  return output;
}
