import type { Limits } from '../../../config/limits.js';
import type { RenderContext } from '../../core/driver.js';
import type { TemplateError } from '../../core/errors.js';
import { asTemplateError } from '../../core/failures.js';
import type { Host } from '../../core/host.js';
import { printLater } from '../../core/render/promises.js';
import type { Params } from '../../core/template.js';
import { SizeGuard } from '../runtime/size-guard.js';
import type { Statement } from '../tree.js';
import { locateInside } from './chain.js';
import type { Dialect } from './dialect.js';
import { type BranchObserver, Generator, type Mark } from './generator.js';

export interface CompileOptions {
  readonly limits: Limits;
  readonly host: Host;
  readonly observer?: BranchObserver | undefined;
}

export interface RenderFunction {
  /** `state` is the dialect's own, and its code finds it under that name. */
  (params: Params, context: RenderContext, state?: unknown): string;
  /** The generated JavaScript. */
  readonly code: string;
}

type Later = (promise: Promise<unknown>, print: (value: unknown) => string, at: number) => string;
type Link = (
  bound: unknown[],
  locate: unknown,
  later: Later,
  guard: SizeGuard,
) => (...args: Parameters<RenderFunction>) => string;

function locator(marks: readonly Mark[]): (thrown: unknown, at: number) => TemplateError {
  return (thrown, at) => {
    const error = asTemplateError(thrown);
    const mark = marks[at];
    return mark ? locateInside(error, mark.at, mark.inside) : error;
  };
}

/** Turns statements into a JavaScript function. Nothing walks the tree at render time. */
export function compile(
  body: readonly Statement[],
  dialect: Dialect,
  { limits, host, observer }: CompileOptions,
): RenderFunction {
  const generator = new Generator(dialect, limits, observer, host.build !== undefined);
  const statements = generator.collect(() => {
    const emit = (): void => generator.statements(body);
    if (dialect.enter) dialect.enter(generator, emit);
    else emit();
  });
  const guard = new SizeGuard({ limits, host });
  const bound = [...generator.bound.values()];
  const code = [
    "'use strict';",
    ...bound.map(({ name }, index) => `const ${name} = bound[${index}];`),
    'return function render(params, context, state) {',
    `  let finished = '', out = '', at = -1, held, nextCheck = ${guard.first};`,
    '  try {',
    statements,
    '  } catch (thrown) {',
    '    throw locate(thrown, at);',
    '  }',
    '  return finished + out;',
    '};',
  ].join('\n');
  const link = host.makeFunction(['bound', 'locate', 'later', 'guard'], code) as Link;
  const later: Later = (promise, print, at) => printLater(promise, print, generator.marks[at]?.at);
  const values = bound.map(({ value }) => value);
  const render = link(values, locator(generator.marks), later, guard);
  return Object.assign(render, { code });
}
