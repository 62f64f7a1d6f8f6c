import type { Position, Statement } from '../../../src/compiler/tree.js';
import type { Source } from '../../../src/core/driver-kit.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type Binding,
  type MacroStep,
  NoEquivalent,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import type { Fill, Macro, Slot, Syntax, Use } from '../parser/tree.js';
import { petalHelpers } from './helpers.js';
import type { Part, Parts } from './parts.js';
import { StatementLowering } from './statements.js';
import type { Variables } from './variables.js';

/** Up to this `max_includes`, recursion is written out, so that it ends exactly as it did. */
const DEEPEST_UNROLLED = 3;
const MOST_WRITTEN_OUT = 2000;
const NONE_GIVEN = new Map<string, Value>();

/** A file or macro that is being written out, with the call that it is for. */
interface Call {
  readonly body: readonly Statement[];
  readonly fills: readonly Fill[];
  readonly caller: Call | undefined;
}

function isInside(call: Call | undefined, part: Part): boolean {
  return call !== undefined && (call.body === part.body || isInside(call.caller, part));
}

/** Adds includes, macros and slots. They are written out in place where no target has the like. */
export class PetalLowering extends StatementLowering {
  /** The other files from which something has been written out. */
  readonly excerpted = new Set<Source>();
  private readonly macros = new Map<readonly Statement[], Map<string, Binding>>();
  private readonly macroSteps: MacroStep[] = [];
  private current: Call;
  private depth = 0;
  private writtenOut = 0;

  constructor(
    syntax: Syntax,
    variables: Variables,
    private readonly parts: Parts,
  ) {
    super(syntax, variables);
    this.current = { body: parts.root.body, fills: [], caller: undefined };
  }

  page(): Step[] {
    const { body, source } = this.parts.root;
    const steps = this.scoped(body, { source, offset: 0 }, NONE_GIVEN);
    return [...this.macroSteps, ...steps];
  }

  protected override step(node: Statement): Step | Step[] {
    if (node.kind === 'petalPrologue') return this.depth === 0 ? this.steps(node.body) : [];
    if (node.kind === 'petalMacro') return this.definition(node);
    if (node.kind === 'petalSlot') return this.slot(node);
    return node.kind === 'petalUse' ? this.use(node) : super.step(node);
  }

  private scoped(body: readonly Statement[], at: Position, given: Map<string, Value>): Step[] {
    return this.variables.inScope(body, at, given, () => this.steps(body));
  }

  private within(call: Call, depth: number, lower: () => Step[]): Step[] {
    const outer = [this.current, this.depth] as const;
    [this.current, this.depth] = [call, depth];
    try {
      return lower();
    } finally {
      [this.current, this.depth] = outer;
    }
  }

  private use(node: Use): Step | Step[] {
    const { at, fills, file } = node;
    const { max_includes, error_on_include_error, language, lang } = this.syntax.options;
    const depth = this.depth + 1;
    if (depth > max_includes) return build.text(at, `ERROR: MAX_INCLUDES : ${depth}`);
    const part = this.parts.find(node);
    if (!part)
      throw new NoEquivalent(`The file "${file}" is missing. Add it, or remove the include`);
    const { source } = part.tree;
    if (!error_on_include_error) {
      this.note(
        'An include, macro or fill that fails is no longer replaced by a comment or default',
        at,
      );
    }
    if (language || lang) this.note(`Includes are fixed to the language "${language || lang}"`, at);
    if (part.body.length === 0)
      return { kind: 'comment', at, text: `${file}#${part.macro ?? ''} is empty` };
    const isRecursive = this.parts.reachOf(part).isRecursive && max_includes > DEEPEST_UNROLLED;
    if (isRecursive)
      this.note('Recursion now ends at limits.includeDepth or the stack, not at max_includes', at);
    if (fills.length === 0 && (isRecursive || this.isOwnMacro(part))) return this.shared(part, at);
    if (++this.writtenOut > MOST_WRITTEN_OUT || (isRecursive && isInside(this.current, part))) {
      throw new NoEquivalent(
        'This call cannot be written out, as it never ends. Pass the fills as values',
      );
    }
    const call = { body: part.body, fills, caller: this.current };
    const body = this.within(call, depth, () => this.scoped(part.body, at, NONE_GIVEN));
    if (part.macro === undefined && fills.length === 0) {
      return { kind: 'include', at, source, bindings: [], body };
    }
    this.noteExcerpt(part, at);
    return body;
  }

  private noteExcerpt({ tree, macro }: Part, at: Position): void {
    if (tree !== this.parts.root) this.excerpted.add(tree.source);
    const name = macro === undefined ? 'a file with slots' : `the macro "${macro}"`;
    this.note(
      `Inlined ${name}, because slots and the macros of other files have no portable form`,
      at,
    );
  }

  /** A macro of the page that can become one of the target. */
  private isOwnMacro(part: Part): boolean {
    const { root } = this.parts;
    const isShallow = this.syntax.options.max_includes <= DEEPEST_UNROLLED;
    if (part.tree !== root || part.macro === undefined || isShallow) return false;
    const isCalled = root.uses.some(
      (use) =>
        use.fills.length === 0 && use.macro === part.macro && this.parts.find(use)?.tree === root,
    );
    return isCalled && !this.parts.reachOf(part).hasSlots;
  }

  /** Where it is defined, a macro's assignments last, so then it is no mere call. */
  private definition({ name, body, at }: Macro): Step | Step[] {
    const tree = this.parts.root;
    const part = { tree, macro: name, body: tree.macros.get(name) ?? [] };
    const isWhole = part.body.length === body.length && part.body[0] === body[0];
    const isCall = isWhole && this.isOwnMacro(part) && !this.parts.reachOf(part).assigns;
    return isCall ? this.shared(part, at) : this.steps(body);
  }

  /** Calls a part that is written only once. It is given each name that is not simply a param. */
  private shared(part: Part, at: Position): Step {
    const { read, defined, isRecursive } = this.parts.reachOf(part);
    const own = this.variables.ownNames;
    const names = [...read].filter((name) => own.has(name) || (isRecursive && defined.has(name)));
    const args = names.map((name) => this.variables.get(name));
    if (part.macro === undefined && !part.body.some(({ kind }) => kind === 'petalPrologue')) {
      const bindings = names.map((name, index) => ({ name, value: args[index] as Value }));
      return { kind: 'include', at, source: part.tree.source, bindings };
    }
    if (part.tree !== this.parts.root) this.noteExcerpt(part, at);
    return build.print(at, { kind: 'expand', macro: this.macroFor(part, names, at), args }, false);
  }

  private macroFor({ body, macro: hint = 'part' }: Part, names: string[], at: Position): Binding {
    const variants = this.macros.get(body) ?? new Map<string, Binding>();
    const known = variants.get(names.join(' '));
    if (known) return known;
    const macro = { hint };
    this.macros.set(body, variants.set(names.join(' '), macro));
    const parameters = names.map((name) => ({ hint: name }));
    const given = new Map(parameters.map((one) => [one.hint, build.local(one)]));
    const steps = this.within({ body, fills: [], caller: undefined }, 1, () =>
      this.variables.inIsolation(body, () => this.scoped(body, at, given)),
    );
    this.macroSteps.push({ kind: 'macro', at, macro, parameters, body: steps });
    return macro;
  }

  private slot({ name, body, at }: Slot): Step[] {
    const { fills, caller } = this.current;
    const fill = fills.find((one) => one.name === name);
    if (!fill || !caller) return this.steps(body);
    const filled = this.within(caller, this.depth, () => this.scoped(fill.body, at, NONE_GIVEN));
    if (filled.some(({ kind }) => kind === 'text')) return filled;
    if (filled.length === 0) return this.steps(body);
    const binding = { hint: name };
    const output = build.local(binding);
    const isFilled = build.call(petalHelpers.isNotEmpty, output);
    return [
      { kind: 'capture', at, binding, body: filled },
      build.when(at, isFilled, [build.print(at, output, false)], this.conditional(body)),
    ];
  }
}
