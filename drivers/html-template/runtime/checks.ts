import { locateInside } from '../../../src/compiler/generator/chain.js';
import {
  didYouMean,
  likelySpelling,
  type Params,
  type RenderContext,
  RenderError,
} from '../../../src/core/driver-kit.js';
import { ready } from '../../../src/perl/values.js';
import type { Mention, Scope } from './scope.js';
import type { Checks } from './shapes.js';

export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** The error for a value that Perl would not take for a name, if this is one. */
export function mismatchOf(
  value: unknown,
  { kind, spelling }: Pick<Mention, 'kind' | 'spelling'>,
): RenderError | undefined {
  if (Array.isArray(value)) {
    if (kind !== 'variable') return undefined;
    return new RenderError(
      `"${spelling}" is given a list, but no <TMPL_LOOP> in its scope uses it`,
    );
  }
  if (kind !== 'loop' || value === undefined || typeof value === 'function') return undefined;
  return new RenderError(
    `The loop "${spelling}" needs a list of rows, not ${kindOf(ready(value))}`,
  );
}

function badParam(key: string, scope: Scope): RenderError {
  const subject = scope.loop ? `A row has the key "${key}"` : `There is a param "${key}"`;
  const user = scope.loop ? 'the body of this loop' : 'the top level of the template';
  const mentions = [...scope.mentions.values()];
  const names = mentions.map(({ spelling }) => spelling);
  const hint = didYouMean(key, names);
  const error = new RenderError(
    `${subject}, which ${user} never mentions (die_on_bad_params).${hint}`,
  );
  const meant = scope.loop ? undefined : likelySpelling(key, names);
  const mention = mentions.find(({ spelling }) => spelling === meant);
  return mention ? locateInside(error, mention.at) : error;
}

/** Checks the params, or a row, as Perl does when they are set. */
export function checkRow(row: Params, checks: Checks, scope: Scope, context: RenderContext): void {
  const isTop = scope.loop === undefined;
  for (const key of checks.unknown) {
    if (!isTop || !context.isOptionalParam(key)) throw badParam(key, scope);
  }
  for (const { key, mention } of checks.unread) {
    // A getter may count on the condition that guards it.
    if (isTop && Object.getOwnPropertyDescriptor(row, key)?.get) continue;
    const error = mismatchOf(row[key], mention);
    if (error) throw isTop ? locateInside(error, mention.at) : error;
  }
}
