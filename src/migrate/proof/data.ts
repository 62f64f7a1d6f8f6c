import { isRecord } from '../../../config/values.js';
import { setParam } from '../../core/render/params.js';
import type { Params } from '../../core/template.js';
import { standIn } from '../read/stand-in.js';
import { copyOf } from './compare.js';
import type { Random } from './random.js';
import type { Slot } from './slot.js';

const PLAIN_VALUES = [
  undefined,
  null,
  '',
  '0',
  0,
  1,
  7,
  -3,
  '0.0',
  '12 kg',
  ' ',
  'Two Words',
  '<a href="?x=1&y=\'2\'">&amp;`\\/</a>',
  'Größe 日本 😀',
  ' one\n\ttwo\r\n',
];

/** Values that each engine prints in its own way. */
const ENGINE_VALUES = [true, false, 2.5, 0.1 + 0.2, 0.00001, 1e21];

/** Values of another kind than the template seems to expect. The old one may well refuse them. */
export const ODD_VALUES = [
  null,
  '',
  '0',
  0,
  true,
  false,
  'text',
  'NaN',
  [],
  ['a', '<b>'],
  [{ a: 1 }],
  {},
  { a: 1 },
];

const LONGEST_LIST = 250;
const LONGEST_TEXT = 5000;

function depthOf(slot: Slot): number {
  return slot.parent ? depthOf(slot.parent) + (slot.name === undefined ? 1 : 0) : 0;
}

/** A number that a template compares with is tried with its neighbours. */
export function withNeighbours(sample: unknown): unknown[] {
  const number = typeof sample === 'string' && sample.trim() !== '' ? Number(sample) : sample;
  if (typeof number !== 'number' || !Number.isFinite(number)) return [sample];
  const text = number > 0 && number < LONGEST_TEXT ? ['x'.repeat(number + 1)] : [];
  return [sample, number, number - 1, number + 1, number * 2, ...text];
}

/** A copy of `data` in which every place that `slot` stands for has a new value. */
function replaced(
  data: unknown,
  path: readonly Slot[],
  make: () => unknown,
  fill: Filler,
): unknown {
  const [slot, ...rest] = path;
  if (!slot) return make();
  if (slot.name === undefined) {
    const rows = Array.isArray(data) && data.length > 0 ? data : [fill(slot)];
    return rows.map((row) => replaced(row, rest, make, fill) ?? null);
  }
  const copy: Params = isRecord(data) ? { ...data } : {};
  const value = replaced(
    Object.hasOwn(copy, slot.name) ? copy[slot.name] : undefined,
    rest,
    make,
    fill,
  );
  if (value === undefined) delete copy[slot.name];
  else setParam(copy, slot.name, value);
  return copy;
}

type Filler = (slot: Slot) => unknown;

/** Makes data of a template's shape. It never changes data that it has given out. */
export class DataMaker {
  private serial = 0;

  constructor(
    private readonly random: Random,
    private readonly plainValues: boolean,
  ) {}

  scalarsFor(slot?: Slot): readonly unknown[] {
    const isPlain = this.plainValues && (slot?.isPrinted ?? true);
    return isPlain ? PLAIN_VALUES : [...PLAIN_VALUES, ...ENGINE_VALUES];
  }

  /** Whether a value may go anywhere, which one that only a helper prints as before may not. */
  allows(value: unknown): boolean {
    return (
      !this.plainValues ||
      (typeof value !== 'boolean' && (typeof value !== 'number' || Number.isSafeInteger(value)))
    );
  }

  /** Everything there, and every value true, different from the rest, and usable as a number. */
  readonly full: Filler = (slot) =>
    this.build(slot, this.full, () => `${++this.serial}<${slot.name ?? ''}>`);

  /** Anything of the right kind. */
  readonly any: Filler = (slot) => {
    const { random } = this;
    const samples = [...slot.samples].flatMap(withNeighbours);
    if (slot.staysEmpty) return [];
    if (slot.fitting.size > 0 && random.chance(slot.isTested ? 0.7 : 1))
      return random.pick([...slot.fitting]);
    if (slot.items && !slot.isCalled) {
      const asked = samples.filter((one) => Number.isInteger(one) && Number(one) <= LONGEST_LIST);
      const length = Number(
        random.pick(asked.length > 0 && random.chance(0.5) ? asked : [-1, 0, 1, 2, 3, 4]),
      );
      const varied = length > 4 || depthOf(slot) > 0 ? this.shallow : this.any;
      const fill = random.chance(0.5) ? this.full : varied;
      return length < 0 ? undefined : Array.from({ length }, () => this.row(slot, fill));
    }
    if (slot.fields.size > 0 && !slot.isCalled && slot.name !== undefined && random.chance(0.2)) {
      return random.pick(this.scalarsFor(slot));
    }
    const pool = samples.length > 0 && random.chance(0.6) ? samples : this.scalarsFor(slot);
    return this.build(slot, this.any, () => random.pick(pool));
  };

  /** As `any`, but with one item in each list, so that deep loops do not multiply. */
  private readonly shallow: Filler = (slot) =>
    slot.isLeaf ? this.any(slot) : this.build(slot, this.shallow, () => undefined);

  /** For a branch that only a late round takes. */
  longList(slot: Slot): unknown[] {
    return Array.from({ length: LONGEST_LIST }, () => this.row(slot, this.full));
  }

  /** The same value wherever a plain value goes. */
  uniform(root: Slot, value: unknown): Params {
    const fill: Filler = (slot) => this.build(slot, fill, () => value);
    return fill(root) as Params;
  }

  with(data: Params, slot: Slot, make: () => unknown): Params {
    const path: Slot[] = [];
    for (let step = slot; step.parent; step = step.parent) path.unshift(step);
    return replaced(data, path, make, this.full) as Params;
  }

  /** A copy with a new value for each plain value that no branch depends on. */
  repainted(data: unknown, slot: Slot, paint: Filler): unknown {
    const { items } = slot;
    if (items && Array.isArray(data))
      return data.map((row) => this.repainted(row, items, paint) ?? null);
    if (slot.isLeaf) return slot.isTested || !slot.parent ? data : paint(slot);
    if (!isRecord(data)) return data;
    const repaint = (field: Slot): unknown =>
      this.repainted(
        Object.hasOwn(data, field.name ?? '') ? data[field.name ?? ''] : undefined,
        field,
        paint,
      );
    return this.objectOf(
      slot,
      (field) => (field.name?.endsWith('()') ? data[field.name] : repaint(field)),
      true,
    );
  }

  /** Adds every name of a row to the top level too, where a closed scope must not find it. */
  withDecoys(data: Params, root: Slot): Params {
    const copy = { ...data };
    const own = new Set([...root.fields.keys()].map((name) => name.toLowerCase()));
    for (const { name, isLeaf } of root.descendants()) {
      if (isLeaf && name !== undefined && !name.endsWith('()') && !own.has(name.toLowerCase()))
        setParam(copy, name, 'decoy');
    }
    return copy;
  }

  private row(list: Slot, fill: Filler): unknown {
    const items = list.item();
    // A body that reads nothing of its row may still insist that the row is an object.
    const isUnused = !items.isPrinted && !items.isTested && items.isLeaf;
    return isUnused ? {} : (fill(items) ?? null);
  }

  private build(slot: Slot, fill: Filler, scalar: () => unknown): unknown {
    if (slot.staysEmpty) return [];
    if (slot.fitting.size > 0 && fill !== this.any && slot.isLeaf) return [...slot.fitting][0];
    if (!slot.isCalled) return this.contentOf(slot, fill, scalar);
    // The result shows the arguments, unless a branch needs it to be something else.
    const result = this.contentOf(slot, fill, scalar);
    const echoes = slot.isLeaf && (!slot.isTested || fill === this.full);
    return echoes || typeof result === 'function' ? standIn(slot.name ?? '') : () => copyOf(result);
  }

  private contentOf(slot: Slot, fill: Filler, scalar: () => unknown): unknown {
    if (slot.items)
      return Array.from({ length: depthOf(slot) === 0 ? 2 : 1 }, () => this.row(slot, fill));
    return slot.fields.size > 0 || !slot.parent ? this.objectOf(slot, fill) : scalar();
  }

  private objectOf(slot: Slot, fill: Filler, keepsResults = false): Params {
    const object: Params = {};
    for (const [name, field] of slot.fields) {
      // A function of the application gives its own result, until a branch needs another.
      const isLeft =
        !slot.parent &&
        name.endsWith('()') &&
        (field.hasResult || (field.isLeaf && !field.isTested));
      const value = isLeft && !keepsResults ? undefined : fill(field);
      if (value !== undefined) setParam(object, name, value);
    }
    return object;
  }
}
