import type { TemplateError } from '../../../../src/core/driver-kit.js';

/** How Perl words each syntax error, worked out only if a template catches it. */
export const wordings = new WeakMap<TemplateError, () => string>();

/** What CATCH sees of a syntax error. */
export function perlWordingOf(error: TemplateError): string {
  return wordings.get(error)?.() ?? `line ${error.line}: ${error.reason}`;
}
