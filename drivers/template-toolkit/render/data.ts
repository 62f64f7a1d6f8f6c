import type { Limits } from '../../../config/limits.js';
import { limitError } from '../../../src/core/failures.js';
import { assertSettled } from '../../../src/core/pending.js';
import { Data } from '../runtime/dot.js';
import type { Setup } from './setup.js';

/** So loops that print nothing end in an error too, about as soon as those that print. */
const OUTPUT_PER_ROUND = 10;

/** Enough lists of this length could fill the memory, so their items count as rounds. */
const LONG_LIST = 50_000;

/** The data of a render, under its limits. */
export class RenderData extends Data {
  private readonly limits: Limits;
  private rounds = 0;
  private counted: WeakSet<object> | undefined = undefined;

  constructor({ methods, limits }: Setup) {
    super(methods);
    this.limits = limits;
  }

  override argument(value: unknown): unknown {
    assertSettled(value, 'A function');
    return super.argument(value);
  }

  override made(value: unknown): unknown {
    if (!Array.isArray(value) || value.length < LONG_LIST || this.counted?.has(value)) return value;
    this.counted ??= new WeakSet();
    this.counted.add(value);
    this.countRounds(value.length);
    return value;
  }

  countRounds(rounds: number): void {
    this.rounds += rounds;
    const { limits } = this;
    if (this.rounds * OUTPUT_PER_ROUND > limits.outputSize) throw limitError('outputSize', limits);
  }
}
