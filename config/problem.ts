import type { z } from 'zod';

/** A fault in a config. The core reports it to users as a `ConfigError`. */
export class ConfigProblem extends Error {
  constructor(
    readonly path: readonly PropertyKey[],
    reason: string,
  ) {
    super(reason);
  }
}

/** Parses with a zod schema, and reports the first fault with its path below `path`. */
export function parseAt<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  path: readonly PropertyKey[],
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issue = result.error.issues[0];
  throw new ConfigProblem([...path, ...(issue?.path ?? [])], issue?.message ?? 'Invalid value');
}
