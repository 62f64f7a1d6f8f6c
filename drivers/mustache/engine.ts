import type { SizeGuard } from '../../src/compiler/runtime/size-guard.js';
import type { HelperFunction } from '../../src/core/driver-kit.js';
import type { Print } from '../shared/print.js';

/** A section goes on with its children and its end; a partial with how to indent it. */
export type Token = [type: string, value: string, start: number, end: number, ...rest: unknown[]];

/** The part of Mustache's `Writer` that the driver uses. */
export interface Writer {
  templateCache: unknown;
  parse(text: string, tags: [string, string]): Token[];
  indentPartial(text: string, indentation: string, lineHasNonSpace: boolean): string;
}

export interface MustacheModule {
  version: string;
  Writer: new () => Writer;
}

export interface Settings {
  readonly writer: Writer;
  readonly tags: [string, string];
  readonly print: Print;
  readonly guard: SizeGuard;
  readonly helpers: Readonly<Record<string, HelperFunction>>;
  readonly embedNames: readonly string[];
}
