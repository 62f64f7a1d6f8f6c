import { isSafeToReadDirectly } from '../../../src/compiler/runtime/properties.js';
import { keyOf, type Settings } from '../options/settings.js';
import type { Mention } from './scope.js';

/** A name as the generated code hands it to a frame. */
export interface Lookup extends Pick<Mention, 'key' | 'spelling' | 'kind'> {
  /** The property that is tried first, unless every object inherits one of that name. */
  readonly property: string | undefined;
}

/** Templates tend to shout names that their programs do not. */
export function isShouted(spelling: string): boolean {
  return spelling === spelling.toUpperCase();
}

export function lookupOf(spelling: string, kind: Mention['kind'], settings: Settings): Lookup {
  const key = keyOf(spelling, settings);
  const likely = settings.flavour !== 'native' && isShouted(spelling) ? key : spelling;
  return { key, spelling, kind, property: isSafeToReadDirectly(likely) ? likely : undefined };
}
