import type { Expression, Position, Print } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import * as build from '../../../src/migrate/portable/build.js';
import { NoEquivalent, type Step, type Value } from '../../../src/migrate/portable/form.js';
import { type Block, fixedText, type Macro, type ToolkitTree } from '../parser/nodes.js';
import { withoutExits } from './exits.js';
import { helpers } from './helpers.js';
import { LoopLowering } from './loops.js';
import type { Routine } from './pass.js';
import { Scope, siteOf } from './scope.js';

export type Arguments = ReadonlyMap<string, Value>;
export type Runnable = ToolkitTree | Block | Macro;

/** Characters of source. More copies than this are not what anyone would write. */
const MOST_REPEATED = 10_000;

function holdsAny(steps: readonly Step[], kinds: readonly Step['kind'][]): boolean {
  return steps.some((step) => {
    if (kinds.includes(step.kind)) return true;
    if (step.kind === 'if') {
      return holdsAny([...step.cases.flatMap(({ body }) => body), ...step.otherwise], kinds);
    }
    return (step.kind === 'each' || step.kind === 'capture') && holdsAny(step.body, kinds);
  });
}

/** Blocks and macros. One that only prints becomes a macro, and any other is written out. */
export abstract class RoutineLowering extends LoopLowering {
  protected abstract within(scope: Scope): RoutineLowering;

  /** The steps of a file, a block or a macro. */
  protected bodyOf(runnable: Runnable, at: Position): Step[] {
    const { pass } = this;
    if (pass.running.includes(runnable)) {
      throw new NoEquivalent('Recursion has no equivalent here. Write a macro that calls itself');
    }
    if (pass.countCopy(runnable) > MOST_REPEATED) {
      throw new NoEquivalent('This would be written out too often. Make a macro of it by hand');
    }
    const isMacro = 'kind' in runnable && runnable.kind === 'macro';
    if ('kind' in runnable) pass.used.add(runnable);
    pass.running.push(runnable);
    const steps = this.steps(isMacro ? runnable.body : withoutExits(runnable.body, 'RETURN'));
    pass.running.pop();
    if (isMacro || !pass.options.TRIM) return steps;
    const binding = { hint: 'output' };
    const trimmed = build.call(helpers.trimSpace, build.local(binding));
    return [{ kind: 'capture', at, binding, body: steps }, build.print(at, trimmed, false)];
  }

  protected argumentsOf(given: readonly (readonly [string, Expression])[]): Map<string, Value> {
    for (const [name, value] of given) this.learnAbout(name, value);
    return new Map(given.map(([name, value]) => [name, this.definite(value)]));
  }

  protected namedIn(hash: Expression): [string, Expression][] {
    const entries = hash.kind === 'hash' ? hash.entries : [];
    const named = entries.map(({ key, value }): [string, Expression] => [
      fixedText(key) ?? '',
      value,
    ]);
    if (hash.kind === 'hash' && named.every(([name]) => name !== '' && name !== 'import'))
      return named;
    throw new NoEquivalent('These arguments have no fixed names. Give each a plain name');
  }

  /** Sets variables from values that were all evaluated beforehand. */
  protected assignAll(args: Arguments, at: Position): Step[] {
    const earlier = new Set<string>();
    const values = [...args].map(([name, value]): [string, Value] => {
      let isChanged = false;
      walk<Value>(value, (part) => {
        isChanged ||= part.kind === 'param' && earlier.has(part.name);
      });
      earlier.add(name);
      return [name, isChanged ? this.held(value, `new_${name}`, at) : value];
    });
    return values.flatMap(([name, value]) => this.assign(name, value, at));
  }

  /** Writes a body out, with arguments that only it sees. */
  protected inlined(runnable: Runnable, args: Arguments, at: Position): Step[] {
    const { scope } = this;
    return this.localised(at, () => {
      const variables = new Map<string, Value>();
      for (const [name, given] of args) {
        const site = siteOf(at, `argument ${name}`);
        scope.locals.delete(name);
        if (scope.facts.needs(site)) variables.set(name, given);
        else {
          scope.settle(name);
          const value = given.kind === 'literal' ? given : this.held(given, name, at);
          scope.locals.set(name, { value, site });
        }
      }
      return [...this.assignAll(variables, at), ...this.bodyOf(runnable, at)];
    });
  }

  protected routineOf(node: Block | Macro): Routine | null {
    const { pass } = this;
    const known = pass.routines.get(node);
    if (known !== undefined) return known;
    pass.routines.set(node, null);
    const parameters = new Map(
      (node.kind === 'macro' ? node.parameters : []).map((hint) => [hint, { hint }]),
    );
    const scope = new Scope(this.scope.facts, parameters);
    const body = this.within(scope).bodyOf(node, node.at);
    if (parameters.has('loop') || holdsAny(body, ['assign', 'include', 'manual'])) return null;
    const macro = { hint: node.name ?? '' };
    const step = {
      kind: 'macro',
      at: node.at,
      macro,
      parameters: [...parameters.values()],
      body,
    } as const;
    const routine = { step, parameters, writes: scope.writes };
    // After those that it calls.
    pass.routines.delete(node);
    pass.routines.set(node, routine);
    return routine;
  }

  protected expansion({ step, parameters }: Routine, given: Arguments): Value {
    const args = [...parameters.keys()].map((name) => given.get(name) ?? this.scope.read(name));
    return { kind: 'expand', macro: step.macro, args };
  }

  protected override print(node: Print): Step | Step[] {
    const { value, at } = node;
    const name = value.kind === 'name' || value.kind === 'call' ? value.name : '';
    const macro = this.scope.locals.has(name) ? undefined : this.pass.macros.get(name);
    if (!macro) return super.print(node);
    const args = this.macroArguments(macro, value.kind === 'call' ? value.args : []);
    const routine = this.routineOf(macro);
    return routine
      ? build.print(at, this.expansion(routine, args), false)
      : this.inlined(macro, args, at);
  }

  protected macroValue(name: string, given: readonly Expression[]): Value {
    const macro = this.pass.macros.get(name) as Macro;
    const args = this.macroArguments(macro, given);
    const routine = this.routineOf(macro);
    if (routine) return this.asOutput(this.expansion(routine, args));
    throw new NoEquivalent(
      `The macro "${name}" does more than print, so it cannot be part of an expression. Capture its output first`,
    );
  }

  private macroArguments({ parameters, at }: Macro, given: readonly Expression[]): Arguments {
    if (at.source.file !== this.pass.page.source.file) this.pass.excerpted.add(at.source);
    const extra = given[parameters.length];
    const positional = given
      .slice(0, parameters.length)
      .map((one, index) => [`${parameters[index]}`, one] as const);
    const named = extra && extra.kind !== 'literal' ? this.namedIn(extra) : [];
    const missing = parameters.map((name) => [name, build.literal(null)] as const);
    return new Map([...missing, ...this.argumentsOf([...positional, ...named])]);
  }
}
