import { DEFAULT_LIMITS, type Limits } from '../../../config/limits.js';

type RescanLimit = 'expansion' | 'outputSize';

/** Is told of each value that is about to be scanned, and inside how many values its tag stood. */
export type RescanGuard = (text: string, depth: number) => void;

/** Ends runaway expansion. As with includes, a value counts as many times as it is deep. */
export function rescanGuard(
  limits: Pick<Limits, RescanLimit> = DEFAULT_LIMITS,
  errorOf: (reason: string, limit: RescanLimit) => Error = (reason) => new RangeError(reason),
): RescanGuard {
  const spent = { expansion: 0, outputSize: 0 };
  const spend = (limit: RescanLimit, amount: number, reason: string): void => {
    spent[limit] += amount;
    if (spent[limit] <= limits[limit]) return;
    throw errorOf(`${reason}: past limits.${limit} (${limits[limit]})`, limit);
  };
  return (text, depth) => {
    spend('expansion', depth, 'Values keep expanding into more tags, as they do in a cycle');
    spend('outputSize', text.length * Math.max(depth, 1), 'Values expand into too much text');
  };
}
