import type { Place } from './places.js';

/** Where a value came from in one run. */
export interface Trace {
  /** The place in the data that it is, if it is one. */
  readonly place?: Place | undefined;
  /** What it was worked out from, the likeliest cause first. */
  readonly from: readonly Trace[];
  /** Plain values that it was computed from or compared with. */
  readonly hints?: readonly unknown[];
}

export const NOTHING: Trace = { from: [] };

export function joined(from: readonly Trace[], place?: Place): Trace {
  return { place, from };
}

/** The places and hints behind some traces, the closest first, and at most `most` of each. */
export function causesOf(
  traces: readonly Trace[],
  most = Number.POSITIVE_INFINITY,
): { places: Place[]; hints: unknown[] } {
  const places = new Set<Place>();
  const hints = new Set<unknown>();
  const reached = new Set(traces);
  for (const trace of reached) {
    if (trace.place?.parent) places.add(trace.place);
    for (const hint of trace.hints ?? []) if (hints.size < most) hints.add(hint);
    if (places.size >= most) break;
    for (const cause of trace.from) reached.add(cause);
  }
  return { places: [...places], hints: [...hints] };
}
