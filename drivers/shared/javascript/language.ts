import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import type { HelperFunction, Host, IncludeRole } from '../../../src/core/driver-kit.js';
import { OURS } from './edits.js';
import type { Acorn } from './parse.js';

/** The variable that holds the `Frame` of a running template. */
export const FRAME = `${OURS}frame`;

/** What an engine whose tags hold JavaScript puts around them, under a driver's options. */
export interface Language {
  readonly acorn: Acorn;
  readonly host: Host;
  readonly guard: SizeGuard;
  readonly helpers: Readonly<Record<string, HelperFunction>>;
  readonly embedNames: readonly string[];
  /** The variable that holds the params, such as `locals`. */
  readonly dataName: string;
  /** Whether each param is a variable too, as it is inside a `with`. */
  readonly usesWith: boolean;
  readonly isStrict: boolean;
  /** The code for the text so far. */
  readonly output: string;
  /** The variables of the engine's own code, which no param hides. */
  readonly engineNames: readonly string[];
  /** The functions that name another template. No param hides a call of one. */
  readonly includers: ReadonlyMap<string, IncludeRole>;
  /** Members of the data that `Frame.absent` may know, where there is no such param. */
  readonly lateMembers: readonly string[];
}

export function isEngineName({ engineNames }: Language, name: string): boolean {
  return name.startsWith(OURS) || engineNames.includes(name);
}
