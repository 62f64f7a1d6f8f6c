import { isPlainObject, type Params } from '../../../../src/core/driver-kit.js';
import { toNumber, toText } from '../../../../src/perl/values.js';

/** Stands for the address by which Perl prints and counts a list or a hash. */
const ADDRESS = 0x550000000000;

export function isHash(value: unknown): value is Params {
  return isPlainObject(value);
}

function isContainer(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Array.isArray(value) || (isHash(value) && !Object.hasOwn(value, 'toString'));
}

export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (!isContainer(value)) return toText(value);
  return `${Array.isArray(value) ? 'ARRAY' : 'HASH'}(0x${ADDRESS.toString(16)})`;
}

/** The copy that a template has changed is still the same list or hash to `==`. */
export const originals = new WeakMap<object, object>();

/** What is equal for values that Perl prints alike: the text, or a list or hash itself. */
export function identityOf(value: unknown): unknown {
  return isContainer(value) ? (originals.get(value as object) ?? value) : textOf(value);
}

/** A value that arithmetic can take. So `list > 0` is true, as in Perl. */
export function operandOf(value: unknown): unknown {
  return isContainer(value) ? ADDRESS : value;
}

export function integerOf(value: unknown): number {
  return Math.trunc(toNumber(operandOf(value))) || 0;
}

export function isMissing(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

export function looksLikeNumber(value: unknown): boolean {
  if (typeof value === 'number' || typeof value === 'bigint') return true;
  return /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?\s*$/i.test(textOf(value));
}

/** Named arguments arrive as one last hash. This takes it off, if it is there. */
export function takeNamed(args: unknown[]): Params {
  return isHash(args.at(-1)) ? (args.pop() as Params) : {};
}

/** An object of the language itself: it has no virtual methods, and takes no assignments. */
export class Builtin {
  get _ignoresCase(): boolean {
    return false;
  }
}
