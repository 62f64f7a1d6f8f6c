import { accessOf } from '../../../src/compiler/generator/expressions.js';
import type { Generator, LoopFrame } from '../../../src/compiler/generator/generator.js';
import { isSafeToReadDirectly } from '../../../src/compiler/runtime/properties.js';
import { keyOf } from '../options/settings.js';
import { Frame } from '../runtime/frame.js';
import { isShouted, type Lookup, lookupOf } from '../runtime/lookup.js';
import type { Mention, Scope } from '../runtime/scope.js';
import { Shapes } from '../runtime/shapes.js';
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
    const isChecked = flavour !== 'native' || dieOnBadParams;
    if (loop && isChecked) code.mark(loop.node.at);
    const args = loop ? `${loop.item}, ${loop.item}?.constructor === Object` : 'params, true';
    code.line(`const ${row} = ${frame}.${isChecked ? 'check' : 'enter'}(${args});`);
  }

  kindOf(name: string): Mention['kind'] {
    return this.scope.mentions.get(keyOf(name, this.scope.settings))?.kind ?? 'any';
  }

  /** Code that gives the value of a name. */
  read(name: string): string {
    const { scope, loop } = this;
    const meaning = scope.resolve(name);
    if (meaning.kind === 'item') return this.itemOf(meaning.scope);
    if (meaning.kind === 'loop-variable' && loop) {
      return loopVariableCode(meaning.name, loop, scope.settings.flavour === 'native');
    }
    return this.complete(name, this.likely(name));
  }

  /** Code that reads the property of the row where a param most likely is. */
  likely(name: string): string {
    const { key, kind, property } = this.lookup(name, this.kindOf(name));
    if (property === undefined) return 'undefined';
    const exact = this.row + accessOf(property);
    const triesLowerCase = kind !== 'loop' && key !== property && isShouted(property);
    return triesLowerCase && isSafeToReadDirectly(key)
      ? `${exact} ?? ${this.row}${accessOf(key)}`
      : exact;
  }

  /** Code that gives the value of a param, from the code of what its likely property holds. */
  complete(name: string, found: string): string {
    const kind = this.kindOf(name);
    return `${this.frame}.${kind === 'loop' ? 'list' : 'value'}(${found}, ${this.refer(name, kind)})`;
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
