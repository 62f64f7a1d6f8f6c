import type { Token } from 'liquidjs';
import {
  asTemplateError,
  type Place,
  RenderError,
  type TemplateError,
  type TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import type { Engine } from '../engine.js';

interface LiquidFailure extends Error {
  token: Token;
  originalError?: unknown;
}

/** Anything thrown by Liquid or below it. `place` is where the tag at fault starts. */
export function failureAt(
  engine: Engine,
  thrown: unknown,
  place: Place,
  Kind: typeof RenderError | typeof TemplateSyntaxError = RenderError,
): TemplateError {
  if (!engine.LiquidError.is(thrown)) return asTemplateError(thrown, place, Kind);
  const { token, originalError, message } = thrown as LiquidFailure;
  const { source } = place;
  const exact = token.input === source.text ? { source, offset: token.begin } : place;
  if (originalError !== undefined) return failureAt(engine, originalError, exact, Kind);
  const reason = message.replace(/(?:, file:.*)?, line:\d+, col:\d+$/, '');
  return new Kind(reason, { place: exact, cause: thrown });
}

/** Text that is not a template's, as in a quoted name or from a plugin, is placed by the tag around it. */
export function failureIn(engine: Engine, thrown: unknown, token: Token | undefined): unknown {
  if (token?.file === undefined) return thrown;
  const source = { file: token.file || undefined, text: token.input };
  return failureAt(engine, thrown, { source, offset: token.begin });
}
