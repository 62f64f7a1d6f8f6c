import type { Limits } from '../../../config/limits.js';
import { limitError } from '../../core/failures.js';
import type { Host } from '../../core/host.js';

/** A loop may append this much before its output is looked at again. */
const STRIDE = 1_000_000;
/** What an item of a list costs in memory, in characters, while the list grows. */
const ITEM_SIZE = 16;

/** Stops a template's own loops. Each pass does `if (out.length > next) next = guard.check(out)`. */
export class SizeGuard {
  /** The length at which to check first. */
  readonly first: number;

  private readonly limits: Limits;
  private readonly host: Host;

  constructor({ limits, host }: { limits: Limits; host: Host }) {
    this.limits = limits;
    this.host = host;
    this.first = Math.min(STRIDE, limits.outputSize);
  }

  /** Gives the length at which to check again. */
  check(output: string): number {
    const room = this.limits.outputSize - output.length;
    if (room < 0) throw limitError('outputSize', this.limits);
    // Appending makes a chain of pieces, which can be many times the size of the text. Reading
    // joins them, but copies all the text, so that waits until memory is getting short.
    if (this.host.isMemoryShort()) output.charCodeAt(0);
    return output.length + Math.min(STRIDE, room);
  }

  /** Adds a chunk to the finished output, joined, so that its many pieces die young. */
  setAside(finished: string, chunk: string): string {
    if (finished.length + chunk.length > this.limits.outputSize)
      throw limitError('outputSize', this.limits);
    chunk.charCodeAt(0);
    return finished + chunk;
  }

  /** For a range, which fills the memory before a loop over it has printed anything. */
  checkRange(count: number): void {
    const most = Math.max(this.limits.outputSize / ITEM_SIZE, STRIDE);
    if (count > most) throw limitError('outputSize', this.limits);
  }
}
