import { register } from 'node:module';
import { pathToFileURL } from 'node:url';

const TEXT_PARAMETER = 'anytemplate-text';

/** Node runs hooks on another thread. As text, they need no file, which a bundle would lack. */
const HOOKS = String.raw`
export function load(url, context, nextLoad) {
  const encoded = URL.canParse(url) ? new URL(url).searchParams.get('${TEXT_PARAMETER}') : null;
  if (encoded === null) return nextLoad(url, context);
  const source = Buffer.from(encoded, 'base64url').toString();
  const isCommonJs = /\bmodule\.exports\b/.test(source) && !/^\s*export\s/m.test(source);
  return { format: isCommonJs ? 'commonjs' : 'module', source, shortCircuit: true };
}`;

/** A URL by which Node imports `text` as a module, with imports relative to `file`. */
export function urlOfText(text: string, file: string): string {
  register(`data:text/javascript,${encodeURIComponent(HOOKS)}`);
  const url = pathToFileURL(file);
  url.searchParams.set(TEXT_PARAMETER, Buffer.from(text).toString('base64url'));
  return url.href;
}
