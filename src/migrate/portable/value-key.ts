import { identityOf } from '../../core/cache/fingerprint.js';
import type { Value } from './form.js';
import { operandsOf } from './traverse.js';

/** What tells a value from others of its kind, apart from its operands and bindings. */
export function labelOf(value: Value): string {
  switch (value.kind) {
    case 'literal':
      return JSON.stringify(value.value);
    case 'param':
    case 'field':
      return JSON.stringify(value.name);
    case 'loop':
      return value.fact;
    case 'call':
      return value.helper.name;
    case 'hash':
      return JSON.stringify(value.entries.map(({ name }) => name));
    default:
      return '';
  }
}

export function bindingOf(value: Value): object | undefined {
  if (value.kind === 'local') return value.binding;
  if (value.kind === 'loop') return value.item;
  return value.kind === 'expand' ? value.macro : undefined;
}

/** The same text for values that are written alike. */
export function keyOf(value: Value): string {
  const binding = bindingOf(value);
  const head = `${value.kind}:${labelOf(value)}${binding ? `#${identityOf(binding)}` : ''}`;
  return `${head}(${operandsOf(value).map(keyOf)})`;
}
