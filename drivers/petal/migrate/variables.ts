import type { Position } from '../../../src/compiler/tree.js';
import { call, commonHelpers, literal, local, param } from '../../../src/migrate/portable/build.js';
import type { Binding, Step, Value } from '../../../src/migrate/portable/form.js';

/** For each scope (a loop, or the body of a file or macro), the names that cannot be locals. */
export type Reassigned = Map<object, Set<string>>;

/** A name that a block, which has ended, may or may not have defined. */
interface Unsure {
  readonly kind: 'unsure';
  readonly scope: object;
}

interface Block {
  readonly scope: object;
  readonly meanings: Map<string, Value | Unsure>;
  /** The variables that stand for the reassigned names of the scope. */
  readonly variables: ReadonlyMap<string, string>;
}

/**
 * What Petal's names mean at one point. A `define` becomes a local where it can. One that is read
 * after its condition has ended cannot: that is noted in `reassigned`, for another pass.
 */
export class Variables {
  needsAnotherPass = false;
  private blocks: Block[] = [];
  private readonly definitions = new Map<Binding, Value>();
  private lastVariable = 0;

  constructor(private readonly reassigned: Reassigned) {}

  /** The names that do not simply mean a param. */
  get ownNames(): Set<string> {
    return new Set(this.blocks.flatMap(({ meanings }) => [...meanings.keys()]));
  }

  get(name: string): Value {
    const meaning = this.blocks.findLast(({ meanings }) => meanings.has(name))?.meanings.get(name);
    if (meaning?.kind !== 'unsure') return meaning ?? param(name);
    const names = this.reassigned.get(meaning.scope) ?? new Set<string>();
    this.reassigned.set(meaning.scope, names.add(name));
    this.needsAnotherPass = true;
    return param(name);
  }

  /** What a local was defined as. Any other value is itself. */
  definitionOf(value: Value): Value {
    return (value.kind === 'local' && this.definitions.get(value.binding)) || value;
  }

  define(at: Position, name: string, value: Value): Step {
    const { meanings, variables } = this.blocks.at(-1) as Block;
    const variable = variables.get(name);
    if (variable !== undefined) return assignment(at, variable, value);
    const binding = { hint: name };
    meanings.set(name, local(binding));
    this.definitions.set(binding, this.definitionOf(value));
    return { kind: 'let', at, binding, value };
  }

  /** Lowers steps that may not run. */
  inCondition(lower: () => Step[]): Step[] {
    const outer = this.blocks.at(-1) as Block;
    const block: Block = { ...outer, meanings: new Map() };
    const steps = this.inBlocks([...this.blocks, block], lower);
    for (const name of block.meanings.keys()) {
      outer.meanings.set(name, { kind: 'unsure', scope: outer.scope });
    }
    return steps;
  }

  /** Lowers steps whose definitions end with them, and which start with `given`. */
  inScope(
    scope: object,
    at: Position,
    given: ReadonlyMap<string, Value>,
    lower: () => Step[],
  ): Step[] {
    const isOutermost = this.blocks.length === 0 && given.size === 0;
    const variables = new Map<string, string>();
    const meanings = new Map(given);
    return this.inBlocks([...this.blocks, { scope, meanings, variables }], () => {
      const start = [...(this.reassigned.get(scope) ?? [])].flatMap((name) => {
        const variable = isOutermost ? name : `${name.replace(/\W/g, '_')}_${++this.lastVariable}`;
        const before = this.get(name);
        variables.set(name, variable);
        meanings.set(name, param(variable));
        return isOutermost ? [] : assignment(at, variable, before);
      });
      return [...start, ...lower()];
    });
  }

  /** Lowers steps that see the params, and nothing that has been defined. */
  inIsolation(scope: object, lower: () => Step[]): Step[] {
    return this.inBlocks([{ scope, meanings: new Map(), variables: new Map() }], lower);
  }

  private inBlocks(blocks: Block[], lower: () => Step[]): Step[] {
    const outer = this.blocks;
    this.blocks = blocks;
    try {
      return lower();
    } finally {
      this.blocks = outer;
    }
  }
}

function assignment(at: Position, name: string, value: Value): Step {
  const isCertain = value.kind === 'literal' || value.kind === 'choose';
  return {
    kind: 'assign',
    at,
    name,
    value: isCertain ? value : call(commonHelpers.orElse, value, literal(null)),
  };
}
