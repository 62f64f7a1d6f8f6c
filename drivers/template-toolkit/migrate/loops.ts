import type { Expression, Loop, Node, Position, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { Binding, Step, Value } from '../../../src/migrate/portable/form.js';
import { itemName } from '../../../src/migrate/portable/lowering.js';
import { subvalues } from '../../../src/migrate/portable/traverse.js';
import { fixedText, type While } from '../parser/nodes.js';
import { withFlaggedExits, withoutLoopExits } from './exits.js';
import { helpers } from './helpers.js';
import { CHANGING_METHODS, pathKey } from './paths.js';
import { StatementLowering } from './statements.js';
import { argumentsOf, nameOf } from './usage.js';

const { call, literal, written } = build;

declare module '../../../src/compiler/tree.js' {
  interface StatementKinds {
    /** A step that is lowered already, among statements that are not. */
    portable: Node<'portable'> & { readonly step: Step };
  }
}

function definite(value: Value): Value {
  return written('unlessHidden', helpers.orEmpty, value);
}

/** The keys that some nodes ask a path for. */
function keysAsked(nodes: unknown, path: string | undefined): string[] {
  const keys: string[] = [];
  walk<Expression>(nodes, (node) => {
    if (node.kind === 'member' && path && pathKey(node.object) === path)
      keys.push(nameOf(node) ?? '');
  });
  return keys;
}

/** `WHILE (row = rows.next)`, unless the body moves the cursor too. */
function cursorOf({
  test,
  body,
}: While): { variable: string; owner: Expression; key: string } | undefined {
  if (test.kind !== 'assignment' || test.target.kind !== 'name' || test.value.kind !== 'member')
    return undefined;
  const { object: owner, key: given } = test.value;
  const key = fixedText(given);
  const path = pathKey(owner);
  if (key === undefined || !path || argumentsOf(test.value).length > 0) return undefined;
  const asked = keysAsked(body, path);
  const isMoved = CHANGING_METHODS.has(key)
    ? asked.length > 0
    : asked.includes(key) || asked.includes('reset');
  return isMoved ? undefined : { variable: test.target.name, owner, key };
}

export abstract class LoopLowering extends StatementLowering {
  protected override statement(node: Statement): Step | Step[] {
    if (node.kind === 'portable') return node.step;
    return node.kind === 'while' ? this.repeat(node) : super.statement(node);
  }

  protected override loop(node: Loop): Step[] {
    const { variable, at } = node;
    const { start, round } = withFlaggedExits(node.body, this.newFlag);
    const before = this.steps(start);
    const item = { hint: variable ?? itemName(nameOf(node.list) ?? '') };
    const changes = keysAsked(node.body, pathKey(node.list)).filter((key) =>
      CHANGING_METHODS.has(key),
    );
    let list = this.orNothing(at, () => this.listOf(node, changes.length > 0));
    let row = build.local(item);
    if (changes.some((key) => key !== 'push')) {
      // Later rounds see the items where they have been moved to.
      const live = this.held(call(helpers.liveRows, this.value(node.list)), 'list', at);
      [list, row] = [
        call(helpers.rows, live),
        definite(call(helpers.rowAt, live, build.loopFact(item, 'index'))),
      ];
    }
    if (keysAsked(node.body, 'loop').some((key) => key === 'prev' || key === 'next')) {
      list = this.held(call(helpers.rows, list), 'list', at);
      this.loopLists.set(node, list);
    }
    const [flag] = start;
    // After a LAST the variable keeps its item.
    if (flag?.kind === 'assign' && variable !== undefined && row.kind === 'local')
      row = definite(
        build.choose(
          { ...at, offset: at.offset + 1 },
          this.truth(build.param(flag.name)),
          build.param(variable),
          row,
        ),
      );
    this.loops.push({ node, item });
    const each =
      variable === undefined
        ? this.importing(list, item, round, at)
        : [this.each(variable, list, item, row, round, at)];
    this.loops.pop();
    return [...before, ...each];
  }

  private listOf({ list, variable }: Loop, isChanged: boolean): Value {
    if (list.kind === 'list') return this.list(list, variable ?? '');
    const value = this.value(list);
    if (value.kind === 'call' && value.helper === helpers.upTo) return value;
    const isPlain = !isChanged && this.survey.makesObject(list, this.file, true);
    return written(isPlain ? 'items' : undefined, helpers.rows, value);
  }

  private each(
    variable: string,
    list: Value,
    item: Binding,
    row: Value,
    round: readonly Statement[],
    at: Position,
    isTrue = false,
  ): Step {
    const first = this.assign(variable, row, at);
    const { truths } = this;
    if (isTrue) this.truths = new Set([...truths, variable]);
    const body = [first, ...this.steps(round)];
    this.truths = new Set([...truths].filter((path) => this.truths.has(path)));
    const isItem =
      first.kind === 'assign' &&
      subvalues(row).some((one) => one.kind === 'local' && one.binding === item);
    return { kind: 'each', at, list, item, body, variable: isItem ? variable : undefined };
  }

  /** Without a variable, each key of an item is one, and stays until a later item has it too. */
  private importing(list: Value, item: Binding, round: readonly Statement[], at: Position): Step[] {
    const names = this.variablesIn(round).filter((name) => name !== 'loop');
    const implied = (name: string, value: Value): Step => ({
      kind: 'assign',
      at,
      name,
      value,
      isImplied: true,
      isOwn: true,
    });
    const outer = names.map((name) => [name, this.newFlag(`outer_${name}`)] as const);
    for (const name of names) this.forget(name);
    const imports = names.map((name) =>
      implied(
        name,
        definite(call(helpers.entryOr, build.local(item), literal(name), this.read(name))),
      ),
    );
    return [
      ...outer.map(([name, saved]) => implied(saved, this.read(name))),
      { kind: 'each', at, list, item, body: [...imports, ...this.steps(round)] },
      ...outer.map(([name, saved]) => implied(name, build.param(saved))),
    ];
  }

  private repeat(node: While): Step[] {
    const { at } = node;
    const cursor = cursorOf(node);
    if (!cursor) return this.rounds(node);
    const { variable, owner, key } = cursor;
    const { start, round } = withFlaggedExits(node.body, this.newFlag);
    // After a LAST the cursor would have rows left.
    if (start.length > 0) return this.rounds(node);
    const list = call(helpers.drain, this.value(owner), ...(key === 'next' ? [] : [literal(key)]));
    const item = { hint: variable };
    return [
      this.each(variable, list, item, build.local(item), round, at, true),
      this.assign(variable, literal(''), at, true),
    ];
  }

  /** A loop over a list that grows by one for as long as the test holds. */
  private rounds({ test, body, at }: While): Step[] {
    const name = this.newFlag('rounds');
    const rounds = build.param(name);
    const stop = (place: Position): Statement[] => [
      {
        kind: 'portable',
        at: place,
        step: { kind: 'evaluate', at: place, value: call(helpers.stop, rounds) },
      },
    ];
    const again: Statement = {
      kind: 'portable',
      at,
      step: { kind: 'evaluate', at, value: call(helpers.again, rounds) },
    };
    const going = [again, ...withoutLoopExits(body, stop, this.newFlag)];
    const round = this.steps([
      { kind: 'if', at, branches: [{ at, test, body: going }], otherwise: [] },
    ]);
    return [
      this.assign(name, { kind: 'list', items: [literal(0)] }, at),
      // Not at the place of the WHILE, which its test has.
      {
        kind: 'each',
        at: { ...at, offset: at.offset + 1 },
        list: rounds,
        item: { hint: 'round' },
        body: round,
      },
    ];
  }
}
