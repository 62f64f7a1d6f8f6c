import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import type { Frame } from './frame.js';
import { advance, joined, Paused, type Soon } from './waiting.js';

// `asyncEach` and `asyncAll`.

type Pass = (frame: Frame, ...values: unknown[]) => Soon;
type Loop = (frame: Frame, list: unknown, names: number, pass: Pass) => Soon;

/** The values of the loop's names, for each pass. */
function rowsOf(list: unknown, names: number): unknown[][] {
  if (!Array.isArray(list) && typeof list !== 'string') return Object.entries(list ?? {});
  if (typeof list === 'string' && names > 1) return Object.entries(list);
  return Array.from(list, (item) => (names > 1 ? Array.from(item as unknown[]) : [item]));
}

/** All code of a file shares one variable for the frame, which other passes move during a pause. */
export function inFrame(set: (to: Frame) => void, frame: Frame, value: unknown): unknown {
  if (!(value instanceof Paused)) return value;
  return new Paused(value.ready, () => {
    set(frame);
    const next = value.resume();
    set(frame);
    return inFrame(set, frame, next);
  });
}

export function asyncLoops(guard: SizeGuard): { oneByOne: Loop; allAtOnce: Loop } {
  function* passes(frame: Frame, rows: unknown[][], pass: Pass): Generator<Soon, string, unknown> {
    let output = '';
    let nextCheck = guard.first;
    for (const [index, row] of rows.entries()) {
      frame.startPass(index, rows.length);
      output += yield pass(frame, ...row);
      if (output.length > nextCheck) nextCheck = guard.check(output);
    }
    return output;
  }

  return {
    oneByOne: (frame, list, names, pass) => advance(passes(frame, rowsOf(list, names), pass)),
    allAtOnce(first, list, names, pass): Soon {
      let frame = first;
      let done = '';
      let nextCheck = guard.first;
      const texts = rowsOf(list, names).map((row, index, { length }) => {
        frame.startPass(index, length);
        const text = pass(frame, ...row);
        // A pass that waits keeps its variables.
        if (typeof text !== 'string') frame = frame.copy();
        else done += text;
        if (done.length > nextCheck) nextCheck = guard.check(done);
        return text;
      });
      return joined(texts);
    },
  };
}
