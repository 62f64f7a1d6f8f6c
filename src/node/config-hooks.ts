import type { LoadHook } from 'node:module';

export const TEXT_PARAMETER = 'anytemplate-text';

/** Lets Node import a module whose text comes in its URL, with imports relative to its file. */
export const load: LoadHook = (url, context, nextLoad) => {
  const encoded = URL.canParse(url) ? new URL(url).searchParams.get(TEXT_PARAMETER) : null;
  if (encoded === null) return nextLoad(url, context);
  const source = Buffer.from(encoded, 'base64url').toString();
  const isCommonJs = /\bmodule\.exports\b/.test(source) && !/^\s*export\s/m.test(source);
  return { format: isCommonJs ? 'commonjs' : 'module', source, shortCircuit: true };
};
