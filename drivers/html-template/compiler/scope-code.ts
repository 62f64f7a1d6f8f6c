import { accessOf } from '../../../src/engine/compiler/expressions.js';
import type { Generator, LoopFrame } from '../../../src/engine/compiler/generator.js';
import { Frame, type Lookup, lookupOf, namesOf } from '../runtime/frame.js';
import { Shapes } from '../runtime/shapes.js';
import type { Mention, Scope } from '../scope.js';
import { keyOf } from '../settings.js';
import { loopVariableCode } from './loop-variables.js';

/** Writes the code that opens a scope and reads its names. */
export class ScopeCode {
  readonly frame: string;
  private readonly row: string;
  private readonly lookups: Map<string, Lookup>;

  constructor(
    readonly scope: Scope,
    private readonly code: Generator,
    readonly outer?: ScopeCode,
    private readonly loop?: LoopFrame,
  ) {
    this.frame = code.newName('frame');
    this.row = code.newName('row');
    this.lookups = outer?.lookups ?? new Map();
  }

  openFrame(): void {
    const { code, outer } = this;
    const args = [code.bind(new Shapes(this.scope), 'shapes'), 'context'];
    if (outer) args.push(outer.frame);
    code.line(`const ${this.frame} = new ${code.bind(Frame)}(${args.join(', ')});`);
  }

  /** Makes the params, or the item of the loop, the current row. */
  enterRow(): void {
    const { code, loop, frame, row } = this;
    const { flavour, dieOnBadParams } = this.scope.settings;
    const item = loop?.item ?? 'params';
    if (flavour !== 'native' || dieOnBadParams) {
      if (loop) code.mark(loop.node.at);
      code.line(`const ${row} = ${frame}.check(${item});`);
      return;
    }
    const names = loop
      ? `${item}?.constructor === Object ? ${item} : ${code.call(namesOf, item)}`
      : item;
    code.line(`const ${row} = ${frame}.enter(${names});`);
  }

  kindOf(name: string): Mention['kind'] {
    return this.scope.mentions.get(keyOf(name, this.scope.settings))?.kind ?? 'any';
  }

  /** Code that gives the value of a name. */
  read(name: string): string {
    const { code, scope, loop } = this;
    const meaning = scope.resolve(name);
    if (meaning.kind === 'item') return this.itemOf(meaning.scope);
    if (meaning.kind === 'loop-variable' && loop) {
      return loopVariableCode(meaning.name, loop, scope.settings.flavour === 'native');
    }
    const lookup = this.lookup(name, this.kindOf(name));
    const found =
      lookup.property === undefined ? 'undefined' : this.row + accessOf(lookup.property);
    const method = lookup.kind === 'loop' ? 'list' : 'value';
    return `${this.frame}.${method}(${found}, ${code.bind(lookup, name.slice(0, 40))})`;
  }

  /** Code that stands for a name in a call of the frame. */
  refer(name: string, kind: Mention['kind']): string {
    return this.code.bind(this.lookup(name, kind), name.slice(0, 40));
  }

  private lookup(name: string, kind: Mention['kind']): Lookup {
    const id = `${kind} ${name}`;
    const lookup = this.lookups.get(id) ?? lookupOf(name, kind, this.scope.settings);
    this.lookups.set(id, lookup);
    return lookup;
  }

  private itemOf(scope: Scope): string {
    return (scope === this.scope ? this.loop?.item : this.outer?.itemOf(scope)) ?? 'undefined';
  }
}
