import { isTrue } from '../../../../src/perl/values.js';
import { Exception } from '../values/exception.js';
import { integersFrom } from '../values/ranges.js';
import { checkListSize } from '../values/sizes.js';
import { Builtin, integerOf, isHash, isMissing } from '../values/values.js';
import { LoopIterator } from '../vmethods/iterator.js';

/** `stride` is the distance in the list from the top of one column to the top of the next. */
interface Shape {
  readonly rows: number;
  readonly columns: number;
  readonly stride: number;
}

function shapeOf(size: number, rows: number, columns: number, overlap: number): Shape {
  const share = (by: number): number => {
    if (by === 0) throw new RangeError('Illegal division by zero');
    return Math.trunc(size / by) + (size % by > overlap ? 1 : 0);
  };
  if (rows !== 0 && size >= rows) {
    return { rows, columns: share(rows - overlap), stride: rows - overlap };
  }
  if (rows !== 0 || columns === 0) return { rows: size, columns: 1, stride: 0 };
  if (size < columns) return { rows: 1, columns: size, stride: 1 };
  return { rows: share(columns) + overlap, columns, stride: share(columns) };
}

/** A list laid out in columns. */
export class TablePlugin extends Builtin {
  readonly #items: readonly unknown[];
  readonly #shape: Shape;
  readonly #pads: boolean;

  constructor(data?: unknown, options?: unknown) {
    super();
    const items = data instanceof LoopIterator ? data._items : data;
    if (!Array.isArray(items)) {
      throw new Exception('plugin', 'table plugin failed: invalid table data, expecting a list\n');
    }
    const entries = Object.entries(isHash(options) ? options : {});
    const named = new Map(entries.map(([name, value]) => [name.toLowerCase(), value]));
    const count = (name: string): number => integerOf(named.get(name));
    this.#items = items;
    this.#shape = shapeOf(items.length, count('rows'), count('cols'), count('overlap'));
    this.#pads = isTrue(named.get('pad') ?? 1);
    checkListSize(this.#shape.rows * this.#shape.columns);
  }

  rows(): unknown[] {
    return integersFrom(0, this.#shape.rows - 1).map((index) => this.row(index));
  }

  cols(): unknown[] {
    const columns = integersFrom(0, this.#shape.columns - 1).map((index) => this.col(index));
    return columns.filter((column) => column !== undefined);
  }

  row(number?: unknown): unknown[] | undefined {
    if (isMissing(number)) return this.rows();
    const { rows, columns, stride } = this.#shape;
    const row = integerOf(number);
    if (row < 0 || row >= rows) return undefined;
    return this.#cells(integersFrom(0, columns - 1).map((column) => row + column * stride));
  }

  col(number?: unknown): unknown[] | undefined {
    if (isMissing(number)) return this.cols();
    const { rows, columns, stride } = this.#shape;
    const column = integerOf(number);
    const top = column * stride;
    if (column < 0 || column >= columns || top >= this.#items.length) return undefined;
    return this.#cells(integersFrom(top, top + Math.max(rows, 1) - 1));
  }

  #cells(indexes: readonly number[]): unknown[] {
    const items = this.#items;
    return indexes
      .filter((index) => this.#pads || index < items.length)
      .map((index) => items[index]);
  }
}
