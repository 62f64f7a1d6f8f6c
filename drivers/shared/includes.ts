import type { Paths } from '../../src/core/driver-kit.js';
import {
  type IncludeRule,
  RenderError,
  refusePromise,
  SafeHtml,
} from '../../src/core/driver-kit.js';

/** The folders that options of an engine name, each as one path or a list. */
export function foldersIn(...options: unknown[]): string[] {
  return options.flat().filter((folder) => typeof folder === 'string');
}

/**
 * As in EJS and Pug, a name is first looked for beside the including file. One that starts with
 * a slash is below the engine's option for a root or, without that, below the include paths.
 */
export function besideOrRooted(name: string, root: unknown, paths: Paths): IncludeRule {
  if (!name.startsWith('/')) return { beside: /^\.\.?[\\/]/.test(name) ? 'only' : 'nearest' };
  const isFixed = typeof root === 'string' && paths.isAbsolute(root);
  return { name: isFixed ? paths.join(root, name) : name.replace(/^\/+/, ''), beside: 'never' };
}

/** The name that a template has worked out for an include. */
export function templateName(value: unknown): string {
  if (typeof value === 'string') return value;
  const isText = value instanceof String || value instanceof SafeHtml;
  if (isText) return String(value);
  refusePromise(value, 'The name of a template');
  throw new RenderError(`The name of a template must be a string, not ${typeof value}`);
}
