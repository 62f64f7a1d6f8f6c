import type { Expression, Loop, Position, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { Step, Value } from '../../../src/migrate/portable/form.js';
import { itemName } from '../../../src/migrate/portable/lowering.js';
import { fixedText, isPath, stepsOf, type While } from '../parser/nodes.js';
import { withoutLoopExits, withoutWhileExits } from './exits.js';
import { helpers } from './helpers.js';
import { siteOf } from './scope.js';
import { StatementLowering } from './statements.js';
import { isPlainKey } from './variables.js';

const { call, literal } = build;

/** A WHILE fails before its 1000th round. As many batches as this are enough, and quick to skip. */
const ROUNDS_IN_A_BATCH = 32;

/** Whether a loop may move the items of a list, which its own later rounds would see. */
function movesItems({ body }: Loop): boolean {
  let found = false;
  walk<Expression>(body, (node) => {
    const method = node.kind === 'member' && fixedText(node.key);
    found ||= ['shift', 'unshift', 'pop', 'splice'].includes(method || '');
  });
  return found;
}

export abstract class LoopLowering extends StatementLowering {
  protected override statement(node: Statement): Step | Step[] {
    return node.kind === 'while' ? this.repeat(node) : super.statement(node);
  }

  protected override loop(node: Loop): Step[] {
    const { variable, at } = node;
    const { body, done } = withoutLoopExits(node.body);
    const start = done ? this.assign(done.name, literal(0), at) : [];
    const items = this.value(node.list);
    const isList =
      items.kind === 'list' || (items.kind === 'call' && items.helper === helpers.upTo);
    const live =
      !isList && movesItems(node) && this.held(call(helpers.liveRows, items), 'list', at);
    const list = isList ? items : call(helpers.rows, live || items);
    const listName = isPath(node.list)
      ? fixedText(stepsOf(node.list).at(-1)?.key ?? node.list)
      : '';
    const item = { hint: variable ?? itemName(listName ?? '') };
    const row = live ? call(helpers.rowAt, live, build.loopFact(item, 'index')) : build.local(item);
    if (variable !== undefined && this.mayBeMarkup(node.list))
      this.scope.facts.add('markup', variable);
    if (variable !== undefined) this.learnValues(variable, node.list);
    const each = (): Step[] => {
      this.pass.hasLoops = true;
      this.loops.push({ node, item });
      const rounds = this.scope.repeated(siteOf(at, 'rounds'), () =>
        variable === undefined
          ? this.importing(row, body, at)
          : this.round(variable, row, body, at),
      );
      this.loops.pop();
      const isGoing = done && build.not(this.test(done));
      const guarded = isGoing ? [build.when(done.at, isGoing, rounds)] : rounds;
      return [{ kind: 'each', at, list, item, body: guarded }];
    };
    return [...start, ...(variable === undefined ? this.localised(at, each) : each())];
  }

  private round(name: string, row: Value, body: readonly Statement[], at: Position): Step[] {
    const { scope } = this;
    const site = siteOf(at, 'variable');
    if (scope.facts.needs(site) || row.kind !== 'local')
      return [...this.assign(name, row, at), ...this.steps(body)];
    const { locals } = scope;
    scope.unfix(name);
    scope.settle(name);
    scope.locals = new Map(locals).set(name, { value: row, site });
    const steps = this.steps(body);
    scope.locals = locals;
    scope.missWrite(name, site);
    return steps;
  }

  /** Without a variable, each key of an item is one, and stays until a later item has it too. */
  private importing(row: Value, body: readonly Statement[], at: Position): Step[] {
    const { scope } = this;
    const site = siteOf(at, 'imports');
    const imports = [...scope.facts.about(site)].flatMap((name) => {
      const own = isPlainKey(name)
        ? build.field(row, name)
        : call(helpers.entry, row, literal(name));
      return this.assign(name, call(build.commonHelpers.orOuter, own, scope.read(name)), at);
    });
    scope.importers.push(site);
    const steps = this.steps(body);
    scope.importers.pop();
    return [...imports, ...steps];
  }

  /** A loop of all the rounds that a WHILE can have, which do nothing once it has ended. */
  private repeat(node: While): Step[] {
    const { at } = node;
    const { round, done } = withoutWhileExits(node);
    const start = this.assign(done.name, literal(0), at);
    const steps = this.scope.repeated(siteOf(at, 'rounds'), () => this.steps([round]));
    // Not at the place of the WHILE, which its test has.
    const place = { ...at, offset: at.offset + 1 };
    const whileGoing = (hint: string, inner: Step[]): Step => {
      const list = call(helpers.upTo, literal(1), literal(ROUNDS_IN_A_BATCH));
      const body = [build.when(place, build.not(this.test(done)), inner)];
      return { kind: 'each', at: place, list, item: { hint }, body };
    };
    return [...start, whileGoing('batch', [whileGoing('round', steps)])];
  }
}
