import type { Expression, Member } from '../../../src/compiler/tree.js';

export interface Path {
  /** What the first step is taken from: a name, as a rule. */
  readonly head: Expression;
  readonly steps: readonly Member[];
}

export function pathOf(node: Expression): Path {
  const steps: Member[] = [];
  let head = node;
  for (; head.kind === 'member'; head = head.object) steps.push(head);
  return { head, steps: steps.reverse() };
}

export function fixedKeyOf({ key }: Member): string | undefined {
  return key.kind === 'literal' && typeof key.value === 'string' ? key.value : undefined;
}

/**
 * A name or a path as one dotted name, which a param may also have as its key. Arguments show as
 * `()`. There is none for a path that starts from no name or computes a key.
 */
export function dottedNameOf({ head, steps }: Path): string | undefined {
  if (head.kind !== 'name') return undefined;
  let name = head.name;
  for (const step of steps) {
    const key = fixedKeyOf(step);
    if (key === undefined) return undefined;
    name += step.args ? `.${key}()` : `.${key}`;
  }
  return name;
}
