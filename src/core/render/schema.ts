import type { z } from 'zod';
import { RenderError } from '../errors.js';
import { asTemplateError, messageOf } from '../failures.js';
import type { Params } from '../template.js';
import { associatedQuery, type Page } from './page.js';
import { assignParams } from './params.js';

/** What the schema checks: the params, and those of the locals and the query that it declares. */
function inputOf(page: Page, params: Params): Params {
  const query = associatedQuery(page) ?? {};
  const input = assignParams({ ...query }, params);
  const declared = (page.options.schema as Partial<z.ZodObject>).shape;
  const fromQuery = Object.keys(query).filter((name) => !Object.hasOwn(params, name));
  for (const name of declared ? [...fromQuery, ...page.optionalParams] : []) {
    if (!Object.hasOwn(declared as object, name)) delete input[name];
  }
  return input;
}

/** The params with what the schema made of them (defaults, transforms) laid on top. */
function withResult(params: Params, result: z.ZodSafeParseResult<unknown>): Params {
  if (result.success) return assignParams(params, result.data);
  const faults = result.error.issues.map(
    ({ path, message }) => `\n    ${path.map(String).join('.') || '(params)'}: ${message}`,
  );
  throw new RenderError(`The params do not match the schema:${faults.join('')}`, {
    cause: result.error,
  });
}

export function validated(page: Page, schema: z.ZodType, params: Params): Params {
  try {
    return withResult(assignParams({}, params), schema.safeParse(inputOf(page, params)));
  } catch (cause) {
    if (!messageOf(cause).includes('parseAsync')) throw asTemplateError(cause);
    throw new RenderError(
      'The schema has async checks. Use outputAsync(), fillAsync() or stream()',
      { cause },
    );
  }
}

export async function validatedAsync(
  page: Page,
  schema: z.ZodType,
  params: Params,
): Promise<Params> {
  return withResult(assignParams({}, params), await schema.safeParseAsync(inputOf(page, params)));
}
