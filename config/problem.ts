export type Path = readonly PropertyKey[];

/** A fault in a config. The core reports it to users as a `ConfigError`. */
export class ConfigProblem extends Error {
  constructor(
    readonly path: Path,
    reason: string,
  ) {
    super(reason);
  }
}

export interface Issue {
  readonly path: Path;
  readonly message: string;
}

/** What is used of a zod schema, of whichever version. */
export interface Parser<Output = unknown> {
  safeParse(
    value: unknown,
  ): { success: true; data: Output } | { success: false; error: { issues: readonly Issue[] } };
}

/** Parses with a zod schema, and reports the first fault with its path below `path`. */
export function parseAt<Output>(schema: Parser<Output>, value: unknown, path: Path): Output {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issue = result.error.issues[0];
  throw new ConfigProblem([...path, ...(issue?.path ?? [])], issue?.message ?? 'Invalid value');
}
