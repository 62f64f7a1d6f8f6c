import type { Limits } from '../../config/limits.js';
import { ConfigProblem } from '../../config/problem.js';
import { isA } from '../../config/values.js';
import { ConfigError, RenderError, TemplateError, TemplateSyntaxError } from './errors.js';
import type { Place } from './source.js';

export function messageOf(thrown: unknown): string {
  if (isA(thrown, Error)) return thrown.message;
  try {
    return String(thrown);
  } catch {
    return 'an object was thrown';
  }
}

const LIMIT_WORDS: Record<keyof Limits, string> = {
  sourceSize: 'The source is too large',
  nesting: 'The nesting is too deep',
  includeDepth: 'Includes go too deep, as they do in a cycle',
  embedDepth: 'Embeds go too deep, as they do in a cycle',
  outputSize: 'The output is too large',
  expansion: 'Includes or embeds multiply on their way to limits.outputSize',
};

export function limitError(limit: keyof Limits, limits: Limits, place?: Place): TemplateError {
  const Kind = limit === 'sourceSize' || limit === 'nesting' ? TemplateSyntaxError : RenderError;
  return new Kind(`${LIMIT_WORDS[limit]}: past limits.${limit} (${limits[limit]})`, {
    limit,
    place,
  });
}

/** JavaScript's own ceilings, which an engine's loops and macros can reach before ours. */
function exhaustion(thrown: unknown): TemplateError | undefined {
  if (!(thrown instanceof RangeError)) return undefined;
  if (thrown.message.includes('Invalid string length')) {
    const reason = `${LIMIT_WORDS.outputSize}: past limits.outputSize`;
    return new RenderError(reason, { cause: thrown, limit: 'outputSize' });
  }
  // The value runtime also runs in migrated helpers, so it names the limit in a plain error.
  if (thrown.message.endsWith('limits.outputSize')) {
    return new RenderError(thrown.message, { cause: thrown, limit: 'outputSize' });
  }
  if (thrown.message.includes('call stack')) {
    const reason = 'Nesting or recursion overflowed the stack: past limits.nesting';
    return new RenderError(reason, { cause: thrown, limit: 'nesting' });
  }
  return undefined;
}

/** Anything thrown, as a `TemplateError` that is located at `place` unless it knows better. */
export function asTemplateError(
  thrown: unknown,
  place?: Place,
  Kind: typeof RenderError | typeof TemplateSyntaxError = RenderError,
): TemplateError {
  const error =
    thrown instanceof TemplateError
      ? thrown
      : (exhaustion(thrown) ?? new Kind(messageOf(thrown), { cause: thrown }));
  return place ? error.locate(place) : error;
}

/** Runs a step that reads config, and reports its faults under `prefix`. */
export function readingConfig<Result>(read: () => Result, prefix: string[] = []): Result {
  try {
    return read();
  } catch (thrown) {
    if (!(thrown instanceof ConfigProblem)) throw thrown;
    throw new ConfigError([...prefix, ...thrown.path.map(String)].join('.'), thrown.message);
  }
}

export function needsAsync(what: string, way = 'outputAsync(), fillAsync() or stream()'): string {
  return `${what} is a promise, which a synchronous call cannot wait for. Use ${way}`;
}
