import type { Binding, Step, Value } from '../portable/form.js';
import { allSteps, operandsOf, partsOf } from '../portable/traverse.js';

/** The names along each way by which a value comes from the data, the last one last. */
type Ways = string[][];

/** Tells which values come from the params by names that no helper is given, so that a view can show them. */
export class PlainNames {
  readonly untouched = new Set<string>();
  /** Whether a helper is given all the params. */
  exposesAll = false;
  private readonly lists = new Map<Binding, Value>();

  constructor(steps: readonly Step[]) {
    const all = allSteps(steps);
    for (const step of all) if (step.kind === 'each') this.lists.set(step.item, step.list);
    for (let size = -1; size !== this.untouched.size; ) {
      size = this.untouched.size;
      for (const step of all) this.visitStep(step);
    }
  }

  /** Whether the view shows a value, whichever way it comes. */
  isShown(value: Value): boolean {
    return (
      this.waysOf(value)
        ?.flat()
        .every((name) => !this.untouched.has(name)) ?? false
    );
  }

  /** Whether a value comes from the data by a name that the view leaves as it is. */
  isUntouched(value: Value): boolean {
    return this.waysOf(value) !== undefined && !this.isShown(value);
  }

  /** Nothing for a value that a helper has made. */
  private waysOf(value: Value, asList = false): Ways | undefined {
    const all = (values: readonly Value[]): Ways | undefined => {
      const ways = values.map((one) => this.waysOf(one));
      return ways.includes(undefined) ? undefined : (ways as Ways[]).flat();
    };
    const below = (owner: Value | undefined, ...names: string[]): Ways | undefined =>
      owner && this.waysOf(owner)?.map((way) => [...way, ...names]);
    switch (value.kind) {
      case 'literal':
        return typeof value.value === 'boolean' ||
          value.value === '0' ||
          (typeof value.value === 'number' && !Number.isSafeInteger(value.value))
          ? undefined
          : [];
      case 'loop':
        return value.fact === 'first' || value.fact === 'last' ? undefined : [];
      case 'params':
        return [[]];
      case 'param':
        return [[value.name]];
      case 'field':
        return below(value.object, value.name);
      case 'local': {
        const list = this.lists.get(value.binding);
        return list && this.waysOf(list, true);
      }
      case 'fallback':
        return all(operandsOf(value));
      case 'choose':
        return all([value.whenTrue, value.whenFalse]);
      case 'call': {
        const { helper, args } = value;
        if (helper.role === 'either' || (helper.role === 'list' && asList)) return all(args);
        const [owner, key, ...outer] = args;
        if (helper.plain !== 'scoped' || key?.kind !== 'literal') return undefined;
        const [own, others] = [below(owner, ...`${key.value}`.split('.')), all(outer)];
        return own && others && [...own, ...others];
      }
      default:
        return undefined;
    }
  }

  private expose(value: Value): void {
    for (const way of this.waysOf(value, true) ?? []) {
      if (way.length === 0) this.exposesAll = true;
      else this.untouched.add(way.at(-1) as string);
    }
    if (
      value.kind === 'fallback' ||
      value.kind === 'choose' ||
      (value.kind === 'call' && value.helper.role === 'either')
    )
      for (const one of value.kind === 'choose'
        ? [value.whenTrue, value.whenFalse]
        : operandsOf(value))
        this.expose(one);
  }

  private visitStep(step: Step): void {
    const { values } = partsOf(step);
    for (const value of values) this.visit(value);
    if (step.kind === 'assign') this.untouched.add(step.name);
    if (step.kind === 'assign' || step.kind === 'let') this.expose(step.value);
    for (const { name, value } of step.kind === 'include' ? step.bindings : []) {
      if (!this.isShown(value)) this.untouched.add(name);
      if (this.untouched.has(name)) this.expose(value);
    }
  }

  private visit(value: Value): void {
    const operands = operandsOf(value);
    for (const operand of operands) this.visit(operand);
    const isOpen =
      value.kind === 'call' &&
      (value.helper.plain !== undefined ||
        ['either', 'list'].includes(value.helper.role ?? '') ||
        value.helper.name === 'isDefined');
    const isGiven =
      value.kind === 'call' ? !isOpen : ['embed', 'expand', 'list', 'hash'].includes(value.kind);
    // The view of an empty list is empty text.
    if (isGiven || (value.kind === 'field' && value.name === 'length'))
      for (const operand of operands) this.expose(operand);
  }
}
