import type { HookSettings } from './options.js';

/** What one `FillIn` adds to the render of its template. */
export interface Session {
  /** The `object` of that template. */
  readonly program: unknown;
  readonly settings: HookSettings;
  readonly write?: ((piece: string) => void) | undefined;
}

/** The facade hands a driver nothing but params, so a session waits here while `output` runs. */
let waiting: Session | undefined;

export function inSession(session: Session, output: () => string): string {
  const outer = waiting;
  waiting = session;
  try {
    return output();
  } finally {
    waiting = outer;
  }
}

/** Only the first render of the program gets it, and not those of its components. */
export function takeSession(program: unknown): Session | undefined {
  const session = waiting;
  if (session?.program !== program) return undefined;
  waiting = undefined;
  return session;
}
