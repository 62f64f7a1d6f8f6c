import type { Expression, If, Position, Statement } from '../../../src/compiler/tree.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type Case,
  NoEquivalent,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { fixedText, type Indirect, type SetPath, type Switch, stepsOf } from '../parser/nodes.js';
import type { NewFlag } from './exits.js';
import { isHarmless } from './expressions.js';
import { FilterLowering } from './filters.js';
import { helpers } from './helpers.js';
import { patternOf } from './reach.js';
import { nameOf } from './usage.js';

const { call, literal } = build;

function adviceFor(node: Statement): string | undefined {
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
  return [
    { kind: 'assign', at, name: test.target.name, value: test.value },
    { ...node, branches: [{ ...first, test: test.target }, ...rest] },
  ];
}

function textOfTest(test: Expression): string {
  return JSON.stringify(test, (key, value) =>
    key === 'at' ? '' : typeof value === 'bigint' ? `${value}` : value,
  );
}

/** Assignments and conditions. */
export abstract class StatementLowering extends FilterLowering {
  private readonly flags = new Set<string>();

  protected readonly newFlag: NewFlag = (hint) => {
    let name = this.survey.newName(hint);
    for (let count = 2; this.flags.has(name); count++)
      name = this.survey.newName(`${hint}${count}`);
    this.flags.add(name);
    return name;
  };

  protected override step(node: Statement): Step | Step[] {
    const advice = adviceFor(node);
    if (advice) throw new NoEquivalent(advice);
    return this.prepared(() => this.statement(node));
  }

  protected statement(node: Statement): Step | Step[] {
    const { at } = node;
    switch (node.kind) {
      case 'assign':
        return this.assignment(node.name, node.value, at);
      case 'setPath':
        return this.setPath(node);
      case 'if': {
        const plainer = withoutAssigningTests(node);
        return plainer ? this.steps(plainer) : this.condition(node);
      }
      case 'switch':
        return this.switch(node);
      case 'throw': {
        const args = node.info ? [node.type, node.info] : [node.type];
        return { kind: 'evaluate', at, value: call(helpers.raise, ...this.values(args)) };
      }
      default:
        return super.step(node);
    }
  }

  protected assign(name: string, value: Value, at: Position, isImplied = false): Step {
    if (this.survey.reach.macrosNamed(name, this.file).length > 0) {
      throw new NoEquivalent(
        `An assignment to the macro "${name}" has no equivalent. Use another name`,
      );
    }
    this.forget(name);
    if (this.isHidden(name, at)) return { kind: 'evaluate', at, value };
    return { kind: 'assign', at, name, value, isImplied, isOwn: this.flags.has(name) };
  }

  /** What was known to be true of a variable no longer is. */
  protected forget(name: string): void {
    this.truths = new Set([...this.truths].filter((path) => path.split('.')[0] !== name));
  }

  /** The methods `trim` and `collapse` also change the variable that holds the text. */
  protected tidy(variable: Expression, tidied: Value): void {
    if (variable.kind !== 'name') return;
    this.preparations.push({
      kind: 'assign',
      at: variable.at,
      name: variable.name,
      value: tidied,
      isImplied: true,
    });
  }

  private assignment(name: string, node: Expression, at: Position): Step {
    if (name === 'loop' && this.loops.length > 0)
      throw new NoEquivalent('An assignment to "loop" has no equivalent. Use another name');
    const isBlock = node.kind === 'capture' && node.body.some(({ kind }) => kind !== 'text');
    const value = isBlock
      ? this.captured(
          this.survey.escapes ? this.steps(node.body) : this.asInput(() => this.steps(node.body)),
          at,
          { hint: name, isVariable: true },
        )
      : this.orNothing(at, () => this.stored(name, node));
    const step = this.assign(name, value, at);
    if (node.kind === 'plugin') this.truths = new Set([...this.truths, name]);
    return step;
  }

  /** The variables that some statements read, also in all that they include. */
  protected abstract variablesIn(body: readonly Statement[]): string[];

  /** `$name = value` is kept in a hash, from which the variables that it may mean are then set. */
  private setComputed({ name }: Indirect, value: Expression, at: Position): Step[] {
    const named = this.survey.newName('named');
    const pattern = patternOf(name);
    const entry: Value[] = [build.param(named), this.value(name), this.stored('', value)];
    const meant = this.isGiven(name)
      ? []
      : this.variablesIn(this.file.tree.body).filter((one) => pattern.test(one) && one !== 'loop');
    if (this.isGiven(name))
      this.note(at, 'What this sets can be read only through a computed name');
    const changed = meant.filter((one) => one !== nameOf(name));
    const key = changed.length > 0 ? this.held(entry[1] as Value, 'key', at) : (entry[1] as Value);
    return [
      this.assign(named, call(helpers.withEntry, ...entry.with(1, key)), at),
      ...changed.map((one) =>
        this.assign(
          one,
          call(helpers.ifNamed, this.read(one), literal(one), key, build.param(named)),
          at,
          true,
        ),
      ),
    ];
  }

  private setPath({ target, value, isDefault, at }: SetPath): Step | Step[] {
    if (target.kind === 'indirect' && !target.args && !isDefault)
      return this.setComputed(target, value, at);
    const steps = stepsOf(target);
    const [root, ...keys] = steps.map(({ key }) => key);
    const name = root && fixedText(root);
    if (name === undefined || name.includes('.') || steps.some(({ args }) => args)) {
      throw new NoEquivalent(
        'This assignment has no equivalent. Assign to a name, or to a key of a hash',
      );
    }
    const current = this.read(name);
    if (keys.length === 0) {
      this.survey.defaulted.add(name);
      const variable: Expression = { kind: 'name', at, name };
      return this.assign(
        name,
        this.stored(name, { kind: 'logical', at, operator: 'or', left: variable, right: value }),
        at,
      );
    }
    this.noteChange(target);
    const { truths } = this;
    const step = this.assign(
      name,
      call(isDefault ? helpers.putDefault : helpers.put, current, ...this.values([...keys, value])),
      at,
    );
    this.truths = new Set([...truths].filter((path) => !path.startsWith(`${name}.`)));
    return step;
  }

  private condition({ branches, otherwise, at }: If): Step {
    const seen = new Set<string>();
    const cases: Case[] = [];
    const from = (index: number): Step[] => {
      const branch = branches[index];
      if (!branch) return this.steps(otherwise);
      const isRepeated = seen.has(textOfTest(branch.test)) && isHarmless(branch.test);
      seen.add(textOfTest(branch.test));
      if (isRepeated)
        this.note(branch.at, 'This branch repeats an earlier test, so it is never taken');
      const test = isRepeated
        ? literal(false)
        : this.orNothing(branch.at, () => this.test(branch.test));
      cases.push({
        at: branch.at,
        test,
        body: this.assuming(branch.test, true, () => this.steps(branch.body)),
      });
      return this.assuming(branch.test, false, () => from(index + 1));
    };
    return { kind: 'if', at, otherwise: from(0), cases };
  }

  private switch({ value, cases: given, otherwise, at }: Switch): Step | Step[] {
    const lowered = this.orNothing(at, () => this.value(value));
    const subject = isHarmless(value) ? lowered : this.held(lowered, 'subject', at);
    const testOf = (match: Expression): Value => {
      if (match.kind === 'literal' && !`${match.value}`.endsWith('\n'))
        return this.equality(subject, this.value(match));
      const samples = match.kind === 'list' ? match.items.map(fixedText) : [];
      return { ...call(helpers.isOneOf, subject, this.value(match)), samples };
    };
    const cases = given.map((one) => ({
      at: one.at,
      test: this.orNothing(one.at, () => testOf(one.match)),
      body: this.steps(one.body),
    }));
    // A SWITCH may have no CASE but the default.
    return cases.length > 0
      ? { kind: 'if', at, cases, otherwise: this.steps(otherwise) }
      : this.steps(otherwise);
  }
}
