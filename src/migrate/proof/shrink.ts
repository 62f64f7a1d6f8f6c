import { isRecord } from '../../../config/values.js';
import type { Params } from '../../core/template.js';

const MOST_TRIES = 3000;

/** Values that are a step smaller, the boldest steps first. */
function* smaller(value: unknown): Generator<unknown> {
  if (Array.isArray(value)) {
    for (const index of value.keys()) yield value.toSpliced(index, 1);
    for (const [index, item] of value.entries()) {
      for (const less of smaller(item)) yield value.with(index, less);
    }
  } else if (isRecord(value)) {
    const entries = Object.entries(value);
    for (const index of entries.keys()) yield Object.fromEntries(entries.toSpliced(index, 1));
    for (const [index, [key, item]] of entries.entries()) {
      for (const less of smaller(item)) yield Object.fromEntries(entries.with(index, [key, less]));
    }
  } else if (typeof value === 'string' && value !== '') {
    const characters = [...value];
    const half = characters.length >> 1;
    yield '';
    if (half > 0) yield* [characters.slice(0, half).join(''), characters.slice(half).join('')];
  }
}

/** The smallest data found that still shows what `data` shows. */
export function shrink(data: Params, stillShows: (data: Params) => boolean): Params {
  let best = data;
  let tries = 0;
  for (let hasShrunk = true; hasShrunk; ) {
    hasShrunk = false;
    for (const candidate of smaller(best) as Generator<Params>) {
      if (++tries > MOST_TRIES) return best;
      if (!stillShows(candidate)) continue;
      best = candidate;
      hasShrunk = true;
      break;
    }
  }
  return best;
}
