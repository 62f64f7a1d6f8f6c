import type { Statement } from '../../../src/compiler/tree.js';
import type { Source } from '../../../src/core/driver-kit.js';
import { commonHelpers } from '../../../src/migrate/portable/build.js';
import type { Step, Value } from '../../../src/migrate/portable/form.js';
import { helpers, isSafeMethod } from './helpers.js';

// No target can catch an error. But most uses of TRY are around a file that may not be there, and
// what then happens is known beforehand.

const NEVER_FAILING = new Set([
  ...[helpers.text, helpers.isTrue, helpers.eq, helpers.isOneOf, helpers.rows, helpers.entry],
  ...[
    helpers.orEmpty,
    helpers.orIfFalse,
    commonHelpers.orOuter,
    helpers.append,
    helpers.appendHtml,
  ],
  ...[helpers.plus, helpers.minus, helpers.times],
  ...[helpers.less, helpers.atMost, helpers.greater, helpers.atLeast],
  ...[helpers.plain, helpers.markup, helpers.trusted, helpers.asHtml, helpers.trimSpace],
  ...[helpers.escapeHtml, helpers.htmlMarkup, helpers.uppercase, helpers.lowercase],
  ...[helpers.encodeUri, helpers.encodeUrl, helpers.collapseSpace],
]);

/** Whether some steps may fail on plain data. Whatever is not known to be safe counts. */
export function mayFail(
  steps: readonly Step[],
  stepsOf: (included: Source) => readonly Step[] | undefined,
): boolean {
  const fails = (node: unknown): boolean => {
    if (typeof node !== 'object' || node === null) return false;
    const one = node as Step | Value;
    if (one.kind === 'manual' || one.kind === 'embed' || one.kind === 'expand') return true;
    if (one.kind === 'include') {
      const included = stepsOf(one.source);
      return !included || fails(included);
    }
    if (one.kind !== 'call') {
      return Object.entries(node).some(([key, child]) => key !== 'at' && fails(child));
    }
    const isStep = one.helper === helpers.get && one.args.length === 2;
    const isSafe = isStep || NEVER_FAILING.has(one.helper) || isSafeMethod(one.helper);
    return !isSafe || fails(one.args);
  };
  return fails(steps);
}

/** A TRY around anything else is likely to be there for a method of the data that throws. */
export function onlyIncludes(node: Statement): boolean {
  if (node.kind === 'assign' || node.kind === 'print') return node.value.kind === 'literal';
  return node.kind === 'text' || node.kind === 'comment' || node.kind === 'invoke';
}
