import { isRecord } from '../../../config/values.js';
import { readProperty } from '../../compiler/runtime/properties.js';
import { setParam } from '../../core/render/params.js';
import type { Params } from '../../core/template.js';
import { toText } from '../../perl/values.js';
import { copyOf } from './compare.js';

type AnyFunction = (...args: unknown[]) => unknown;

const LAST_INDEX = 300;

function textOfArguments(args: readonly unknown[]): string {
  return args.map((one) => (Object(one) === one ? '' : toText(one))).join('\0');
}

/** Where one value lies in some data, or would lie. Places that are alike are the same object. */
export class Place {
  private readonly below = new Map<string, Place>();

  /** With `args`, it is the result of calling its parent. */
  constructor(
    readonly parent?: Place,
    readonly key = '',
    private readonly args?: readonly unknown[],
  ) {}

  get isResult(): boolean {
    return this.args !== undefined;
  }

  isWithin(other: Place): boolean {
    return this === other || this.parent?.isWithin(other) === true;
  }

  entry(key: string): Place {
    return this.child(`.${key}`, () => new Place(this, key));
  }

  resultFor(args: readonly unknown[]): Place {
    const key = textOfArguments(args);
    return this.child(`(${key}`, () => new Place(this, key, args));
  }

  valueIn(data: Params): unknown {
    if (!this.parent) return data;
    const owner = this.parent.valueIn(data);
    if (!this.args) return readProperty(owner, this.key);
    try {
      return typeof owner === 'function' ? owner(...this.args) : owner;
    } catch {
      // A function of a sample may refuse these arguments.
      return undefined;
    }
  }

  /** A copy of the data with `value` here, and with whatever has to hold it. */
  filled(data: Params, value: unknown): Params {
    if (!this.parent) return value as Params;
    return this.parent.filled(data, this.ownerWith(this.parent.valueIn(data), value));
  }

  private ownerWith(owner: unknown, value: unknown): unknown {
    const { key, args, parent } = this;
    if (args) {
      const other = (typeof owner === 'function' ? owner : () => copyOf(owner)) as AnyFunction;
      return (...given: unknown[]) =>
        textOfArguments(given) === key ? copyOf(value) : other(...given);
    }
    const isIndex = /^\d+$/.test(key) && Number(key) < LAST_INDEX && parent?.parent;
    if (isIndex && !isRecord(owner)) {
      const items = Array.isArray(owner) ? [...owner] : [];
      items[Number(key)] = value;
      return Array.from(items, (item) => item ?? null);
    }
    const copy: Params = isRecord(owner) ? { ...owner } : {};
    if (value === undefined) delete copy[key];
    else setParam(copy, key, value);
    return copy;
  }

  private child(name: string, make: () => Place): Place {
    if (!this.below.has(name)) this.below.set(name, make());
    return this.below.get(name) as Place;
  }
}
