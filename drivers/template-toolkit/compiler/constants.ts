import { type Path, stepsOf } from '../parser/nodes.js';
import type { Setup } from '../runtime/render/setup.js';
import { Data, dot } from '../runtime/values/dot.js';
import { textOf } from '../runtime/values/values.js';

/** As in Perl, only text is a constant. Any other path into the namespace is a variable. */
export function constantAt(path: Path, { options, methods }: Setup): string | undefined {
  if (!options.CONSTANTS) return undefined;
  const [root, ...steps] = stepsOf(path);
  if (root?.key.kind !== 'literal' || root.key.value !== options.CONSTANTS_NAMESPACE)
    return undefined;
  const data = new Data(methods, options.PRIVATE);
  let value: unknown = options.CONSTANTS;
  for (const { key, args = [] } of steps) {
    const parts = [key, ...args];
    if (!parts.every((part) => part.kind === 'literal')) return undefined;
    const [name, ...given] = parts.map((part) => part.value);
    value = dot(data, value, name, given);
  }
  return typeof value === 'object' ? undefined : textOf(value) || undefined;
}
