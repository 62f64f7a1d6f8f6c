// The layers of SQLite::Work::Template below a whole template.

import { compile } from '../../src/compiler/generator/compile.js';
import type { Position, Statement } from '../../src/compiler/tree.js';
import {
  assignParams,
  bareHost,
  DEFAULT_LIMITS,
  type Helper,
  type RenderContext,
} from '../../src/core/driver-kit.js';
import { toText } from '../../src/perl/values.js';
import { sqliteWorkDialect } from './compiler.js';
import type { SqliteWorkOptions } from './options.js';
import { type Syntax, tagAt, variableAt } from './parser.js';
import { applyFormat, formatStep } from './runtime/formats.js';

export interface LayerOptions extends SqliteWorkOptions {
  /** `'html'` by default, as in a config. */
  readonly escape?: 'html' | 'none';
  readonly helpers?: Readonly<Record<string, Helper>>;
}

function render(
  text: string,
  params: object,
  options: LayerOptions,
  parse: (at: Position, syntax: Syntax) => Statement[],
): string {
  const limits = DEFAULT_LIMITS;
  const syntax = { ...options, escape: options.escape ?? 'html', embedTagName: [], limits };
  const body = parse({ source: { text, file: undefined }, offset: 0 }, syntax);
  const dialect = sqliteWorkDialect(Object.assign(Object.create(null), options.helpers));
  // Only embeds use the context, and there are none here.
  return compile(body, dialect, { limits, host: bareHost })(
    assignParams({}, params),
    {} as RenderContext,
  );
}

/** Fills one tag, given without its braces: `$name:format`, `?name yes!!no` or `&name(args)`. */
export function fillIn(content: string, params: object, options: LayerOptions = {}): string {
  return render(`{${content}}`, params, options, (at, syntax) => tagAt(at, content, syntax));
}

/** The value of `name` or `name:format:format`. */
export function getValue(variable: string, params: object, options: LayerOptions = {}): string {
  return render(variable, params, options, (at, syntax) => [
    { kind: 'print', at, value: variableAt(at, variable, syntax), escape: syntax.escape },
  ]);
}

/** Applies one format, and escapes nothing. `namedalpha` and `facettag` use `name`. */
export function convertValue(value: unknown, format = '', name = ''): string {
  return toText(applyFormat(value ?? '', formatStep(format, name)));
}
