import { assignParams, isRecord, type Params } from '../../../src/core/driver-kit.js';

const NONE: Params = {};

/** The data that is given to an include may be anything that has properties. */
function copyOf(data: unknown): Params {
  return isRecord(data) ? assignParams({}, data) : { ...(data as object) };
}

/**
 * The params of one template. The engines copy them for each include. Here an include's own data
 * is laid over its parent's, and the copy is made only if the template needs it as one object.
 */
export class Scope {
  /** A name is looked for in `own`, and then in `base`. Generated code does that itself. */
  own: Params;
  base: Params;
  private copy: Params | undefined = undefined;

  private constructor(
    private readonly layer: Params,
    private readonly below: Params,
    /** Whether the layer is known to have no getters. */
    private readonly isLiteral: boolean,
    /** Whether includes see what the template assigns. The copy is then an ordinary object. */
    public isShared: boolean,
  ) {
    this.own = layer;
    this.base = below;
  }

  static of(params: Params, isShared: boolean): Scope {
    return new Scope(NONE, params, true, isShared);
  }

  /** For an object that is the template's own, and so may change while an include runs. */
  static ofCopy(data: unknown): Scope {
    return Scope.of(copyOf(data), true);
  }

  has(name: string): boolean {
    return name in NONE ? name in this.whole() : name in this.own || name in this.base;
  }

  /** The object that the template may change, and may hand to others. */
  whole(): Params {
    if (this.copy) return this.copy;
    const copy = assignParams(this.isShared ? {} : Object.create(null), this.below);
    this.copy = this.layer === NONE ? copy : assignParams(copy, this.layer);
    this.own = copy;
    this.base = copy;
    return copy;
  }

  /** The scope of an include that is given `data`. */
  over(data?: unknown): Scope {
    if (data instanceof Scope) return data;
    return data ? this.layered(copyOf(data), false) : this.layered(NONE, true);
  }

  /** The same for an object literal without getters, which nothing else can reach. */
  overLiteral(literal: Params): Scope {
    return this.layered(literal, true);
  }

  private layered(data: Params, isLiteral: boolean): Scope {
    const { layer, below, copy, isShared } = this;
    if (copy && isShared) return new Scope(data, assignParams({}, copy), isLiteral, isShared);
    if (layer === NONE) return new Scope(data, below, isLiteral, isShared);
    if (data === NONE) return new Scope(layer, below, this.isLiteral, isShared);
    const areLiterals = isLiteral && this.isLiteral;
    const both = areLiterals ? { ...layer, ...data } : assignParams(assignParams({}, layer), data);
    return new Scope(both, below, areLiterals, isShared);
  }
}
