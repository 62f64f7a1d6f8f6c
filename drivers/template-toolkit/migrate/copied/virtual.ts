import { dot } from '../../runtime/values/dot.js';
import { isHash } from '../../runtime/values/values.js';
import { called, DATA, dataWith, type Kinds } from './data.js';
import { argumentOf, behind, type Plain, shown, storedIn, type Viewed, viewed } from './view.js';

export type Virtual = Viewed & { readonly key: string; readonly kinds: Kinds };

/** What is missing reads as empty text. */
export function definite(value: unknown): unknown {
  return called(value) ?? '';
}

function stepFor(key: string, kinds: Kinds): Plain {
  const data = dataWith([{ key, kinds }]);
  const given = (each: unknown): unknown => (each === undefined ? '' : called(each));
  return (value, ...args) => dot(data, called(value), key, args.map(given));
}

/** A virtual method, by the kind of its value. An entry of a hash with this key goes first. */
export function virtual(key: string, kinds: Kinds): Virtual {
  return Object.assign(viewed(stepFor(key, kinds)), { key, kinds });
}

/** The items or entries of a list or a hash, each as `owner` would store it. */
function contentsFor(owner: unknown, given: unknown): unknown {
  const [value, isView] = [DATA.current(behind(given)), behind(given) !== given];
  const stored = (item: unknown): unknown => storedIn(owner, isView ? shown(called(item)) : item);
  if (Array.isArray(value)) return value.map(stored);
  if (!isHash(value)) return argumentOf(given);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, stored(item)]));
}

/** As `virtual`, for one that changes its value. `takes` says what its arguments are. */
export function changing(key: string, kinds: Kinds, takes?: 'items' | 'contents'): Virtual {
  const step = stepFor(key, kinds);
  const onViews: Plain = (value, ...args) => {
    const given = args.map((each) => {
      if (takes === 'contents') return contentsFor(value, each);
      return takes === 'items' ? storedIn(value, each) : argumentOf(each);
    });
    return shown(step(behind(value), ...given));
  };
  return Object.assign(viewed(step, onViews), { key, kinds });
}
