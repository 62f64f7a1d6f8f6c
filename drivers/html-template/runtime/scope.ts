import type { Loop, Position } from '../../../src/compiler/tree.js';
import { keyOf, type Settings } from '../options/settings.js';

export const LOOP_VARIABLES = [
  '__first__',
  '__last__',
  '__inner__',
  '__outer__',
  '__odd__',
  '__even__',
  '__counter__',
  '__index__',
] as const;

export type LoopVariable = (typeof LOOP_VARIABLES)[number];

/** A name, or a whole dotted path, that a scope uses. */
export interface Mention {
  /** In lower case, unless `case_sensitive`. */
  readonly key: string;
  /** As first written. */
  readonly spelling: string;
  readonly at: Position;
  /** `any` is a name that only starts paths, or is only handed to components and helpers. */
  kind: 'variable' | 'loop' | 'any';
  /** Whether it is used as it stands, and not only as the start of a path. */
  isWhole: boolean;
  /** Whether the scope reads it outside every condition. */
  isAlwaysRead: boolean;
  /** The bodies of the loops over it. */
  readonly bodies: Scope[];
}

type Resolution =
  | { readonly kind: 'loop-variable'; readonly name: LoopVariable }
  /** In native: `this`, or the name that the loop of `scope` gives its item. */
  | { readonly kind: 'item'; readonly scope: Scope }
  | { readonly kind: 'param'; readonly key: string; readonly mention: Mention | undefined };

/** The top level of a template, or the body of one loop. Includes have no scope of their own. */
export class Scope {
  /** Under `global_vars`, the top level also has the variables of every depth. */
  readonly mentions = new Map<string, Mention>();
  readonly inner = new Map<Loop, Scope>();
  /** In native, whether the body uses its item as a whole. */
  usesItem = false;
  private readonly sharesAll: boolean;

  constructor(
    readonly settings: Settings,
    readonly outer?: Scope,
    readonly loop?: Loop,
    /** The mentions of all loops of this name in the outer scope. */
    readonly pool = new Map<string, Mention>(),
  ) {
    const { globalVars, flavour } = settings;
    const isOpenRow = flavour !== 'dot' && outer !== undefined;
    this.sharesAll = globalVars && (flavour === 'native' || isOpenRow);
  }

  /** What a key of this scope's data is for. Nothing means a bad param. */
  accepted(key: string): Mention | undefined {
    const pools = this.settings.dieOnBadParams;
    return this.mentions.get(key) ?? (pools ? this.pool.get(key) : undefined);
  }

  /** Whether loops inside this scope can see its value for a key. */
  shares(key: string): boolean {
    return this.sharesAll || (this.settings.globalVars && this.accepted(key) !== undefined);
  }

  /** The scopes whose data is tried for a key, nearest first, until one has a value but null. */
  searched(key: string): Scope[] {
    const scopes: Scope[] = [this];
    for (let scope = this.outer; scope; scope = scope.outer) {
      if (scope.shares(key)) scopes.push(scope);
    }
    return scopes;
  }

  /** What a name means here. */
  resolve(name: string): Resolution {
    const key = keyOf(name, this.settings);
    if (this.isLoopVariable(key)) return { kind: 'loop-variable', name: key };
    const scope = this.settings.flavour === 'native' ? this.ownerOfItem(key) : undefined;
    if (scope) return { kind: 'item', scope };
    return { kind: 'param', key, mention: this.mentions.get(key) };
  }

  isLoopVariable(key: string): key is LoopVariable {
    const hasThem = this.loop !== undefined && this.settings.loopContextVars;
    return hasThem && LOOP_VARIABLES.includes(key as LoopVariable);
  }

  private ownerOfItem(key: string): Scope | undefined {
    if (!this.loop) return undefined;
    if (key === 'this' || key === keyOf(this.loop.variable ?? 'this', this.settings)) return this;
    return this.settings.globalVars ? this.outer?.ownerOfItem(key) : undefined;
  }
}
