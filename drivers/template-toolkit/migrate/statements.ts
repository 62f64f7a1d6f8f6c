import type { Expression, If, Position, Statement } from '../../../src/compiler/tree.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type Case,
  NoEquivalent,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { fixedText, type SetPath, type Switch, stepsOf } from '../parser/nodes.js';
import { isPrivate } from '../runtime/values/dot.js';
import { isFlag } from './exits.js';
import { isHarmless } from './expressions.js';
import { FilterLowering } from './filters.js';
import { helpers } from './helpers.js';
import { eitherOf, type Knowledge, siteOf } from './scope.js';

const { call, literal } = build;

interface Alternative {
  readonly at: Position;
  readonly body: readonly Statement[];
  test(): Value;
}

function adviceFor(node: Statement): string | undefined {
  if (node.kind === 'throw') return 'THROW has no equivalent. Throw from a helper';
  if (node.kind === 'unsupported') return `${node.directive} has no equivalent. Write a helper`;
  if (node.kind !== 'flow') return undefined;
  return `${node.directive} has no equivalent here. Put what it skips under a condition`;
}

/** `IF (x = y)` as an assignment and then a test. Nothing if no test is like that. */
function withoutAssigningTests(node: If): Statement[] | undefined {
  const [first, ...rest] = node.branches;
  const index = node.branches.findIndex(
    ({ test }) => test.kind === 'assignment' && test.target.kind === 'name',
  );
  if (!first || index === -1) return undefined;
  const { test, at } = first;
  if (test.kind !== 'assignment' || test.target.kind !== 'name') {
    const later: If = { ...node, branches: node.branches.slice(index) };
    return [{ ...node, branches: node.branches.slice(0, index), otherwise: [later] }];
  }
  if (isPrivate(test.target.name)) return undefined;
  return [
    { kind: 'assign', at, name: test.target.name, value: test.value },
    { ...node, branches: [{ ...first, test: test.target }, ...rest] },
  ];
}

/** Assignments and conditions. */
export abstract class StatementLowering extends FilterLowering {
  protected override step(node: Statement): Step | Step[] {
    const advice = adviceFor(node);
    if (advice) throw new NoEquivalent(advice);
    return this.prepared(() => this.statement(node));
  }

  protected statement(node: Statement): Step | Step[] {
    const { at } = node;
    switch (node.kind) {
      case 'assign':
        this.learnAbout(node.name, node.value);
        return this.assign(node.name, this.definite(node.value), at);
      case 'setPath':
        return this.setPath(node);
      case 'if': {
        const plainer = withoutAssigningTests(node);
        return plainer
          ? this.steps(plainer)
          : this.choice(at, this.branchesOf(node), node.otherwise);
      }
      case 'switch':
        return this.switch(node);
      default:
        return super.step(node);
    }
  }

  private branchesOf({ branches }: If): Alternative[] {
    const seen = new Set<string>();
    return branches.map((branch) => {
      const written = JSON.stringify(branch.test, (key, value) =>
        key === 'at' ? '' : typeof value === 'bigint' ? `${value}` : value,
      );
      const isRepeated = seen.has(written) && isHarmless(branch.test);
      seen.add(written);
      if (isRepeated)
        this.pass.note(branch.at, 'This branch repeats an earlier test, so it is never taken');
      return { ...branch, test: () => (isRepeated ? literal(false) : this.test(branch.test)) };
    });
  }

  /** Records what kind of value a variable may hold. */
  protected learnAbout(name: string, value: Expression): void {
    const { facts } = this.scope;
    if (this.mayBeMarkup(value)) facts.add('markup', name);
    this.learnValues(name, value);
    if (value.kind === 'plugin') facts.add('plugins', name);
    if (value.kind === 'list' || value.kind === 'hash') facts.add('made here', name);
  }

  protected assign(name: string, value: Value, at: Position): Step[] {
    if (name === 'loop' || this.pass.macros.has(name)) {
      throw new NoEquivalent(`An assignment to "${name}" has no equivalent. Use another name`);
    }
    this.scope.write(name);
    if (isFlag(name, at)) this.scope.writes.delete(name);
    return isPrivate(name)
      ? [{ kind: 'evaluate', at, value }]
      : [{ kind: 'assign', at, name, value }];
  }

  /** Lowers steps whose assignments are undone afterwards, where that can be seen. */
  protected localised(at: Position, lower: () => Step[]): Step[] {
    const { scope } = this;
    const { known, writes, sets, locals } = scope;
    Object.assign(scope, { writes: new Set(), sets: new Set(), locals: new Map(locals) });
    let steps: Step[];
    let changed: Set<string>;
    try {
      steps = lower();
    } finally {
      changed = scope.sets;
      Object.assign(scope, { known, writes, sets, locals });
    }
    for (const name of changed) {
      const site = siteOf(at, `restore ${name}`);
      if (scope.facts.needs(site)) {
        const binding = { hint: `outer_${name}` };
        const save: Step = { kind: 'let', at, binding, value: scope.read(name) };
        steps = [save, ...steps, { kind: 'assign', at, name, value: build.local(binding) }];
      } else {
        scope.doubt(name, site);
        scope.sets.add(name);
      }
    }
    return steps;
  }

  private setPath({ target, value, isDefault, at }: SetPath): Step[] {
    const steps = stepsOf(target);
    const [root, ...keys] = steps.map(({ key }) => key);
    const name = root && fixedText(root);
    const given = [...keys, value].map((one) => this.value(one));
    if (name === undefined || name.includes('.') || steps.some(({ args }) => args)) {
      throw new NoEquivalent(
        'This assignment has no equivalent. Assign to a name, or to a key of a hash',
      );
    }
    if (this.mayBeMarkup(value)) this.scope.facts.add('markup', name);
    const current = this.variable(name, undefined, at);
    if (keys.length === 0) return this.assign(name, call(helpers.orIfFalse, current, ...given), at);
    if (name !== 'global') this.noteChange(name, at);
    return this.assign(
      name,
      call(isDefault ? helpers.putDefault : helpers.put, current, ...given),
      at,
    );
  }

  private switch({ value, cases, otherwise, at }: Switch): Step {
    const given = this.value(value);
    const subject = isHarmless(value) ? given : this.held(given, 'subject', at);
    const alternatives = cases.map(({ match, ...rest }) => {
      const test = (): Value => {
        const isSingle = match.kind === 'literal' && !`${match.value}`.endsWith('\n');
        const samples = match.kind === 'list' ? match.items.map(fixedText) : [];
        return {
          ...call(isSingle ? helpers.eq : helpers.isOneOf, subject, this.value(match)),
          samples,
        };
      };
      return { ...rest, test };
    });
    return this.choice(at, alternatives, otherwise);
  }

  protected choice(
    at: Position,
    alternatives: readonly Alternative[],
    rest: readonly Statement[],
  ): Step {
    const { scope } = this;
    const outcomes: Knowledge[] = [];
    const cases = alternatives.map((one): Case => {
      const test = one.test();
      const { known } = scope;
      const body = this.steps(one.body);
      outcomes.push(scope.known);
      scope.known = known;
      return { at: one.at, test, body };
    });
    const otherwise = this.steps(rest);
    scope.known = eitherOf(scope.known, ...outcomes);
    // A SWITCH may have no CASE but the default.
    const always = [{ at, test: literal(true), body: otherwise }];
    return cases.length > 0
      ? { kind: 'if', at, cases, otherwise }
      : { kind: 'if', at, cases: always, otherwise: [] };
  }
}
