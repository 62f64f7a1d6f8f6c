import type { z } from 'zod';
import { RenderError } from './errors.js';
import type { Page } from './page.js';
import { assignParams, type Params } from './params.js';

/** The params with what the schema made of them (defaults, transforms) laid on top. */
export function validated(
  page: Page,
  params: Params,
  result: z.ZodSafeParseResult<unknown>,
): Params {
  if (result.success) return assignParams(assignParams({}, params), result.data);
  const faults = result.error.issues.map(
    ({ path, message }) => `\n    ${path.map(String).join('.') || '(params)'}: ${message}`,
  );
  const error = new RenderError(`The params do not match the schema:${faults.join('')}`, {
    cause: result.error,
    place: { source: page.entry.source },
  });
  error.type = page.entry.engine.driver.type;
  throw error;
}
