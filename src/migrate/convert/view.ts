import { call, helperFrom, literal } from '../portable/build.js';
import type { View } from '../portable/dialect.js';
import type { HelperCall, Step, Value } from '../portable/form.js';
import { stepTo } from '../portable/functions.js';
import { isIdentifier, Names } from '../portable/names.js';
import { showing } from '../portable/plain-view.js';
import { allSteps, allValues, mapOperands, mapStep, variableNames } from '../portable/traverse.js';
import type { Unit } from '../read/unit.js';
import type { Target } from '../targets/target.js';
import { PlainNames } from './plain-names.js';

/*
 * The old language's value rules are stated once, in a view of the params, so that the templates
 * need no helper at each use. A dialect may bring a view of its own. The others share this one.
 */

const RULES = {
  always:
    'a method without arguments, or a function, is its result; a Map is an object, and any other iterable a list',
  perl: '"0" is false; true prints as 1, false as nothing, and a fraction with 15 digits',
  emptyLists: 'an empty list is false',
  sections:
    'a section passes over "" and 0, and a name that is null hides the same name further out',
};

const STEP = helperFrom(import.meta.url, stepTo, { role: 'step' });

class Marking {
  readonly marked: HelperCall[] = [];

  constructor(
    private readonly names: PlainNames,
    private readonly target: Target,
    /** Whether the old engine calls a method in the middle of a path. */
    private readonly callsMethods: boolean,
  ) {}

  /** `inSection` is nothing outside all loops. */
  steps(steps: readonly Step[], inSection?: boolean): Step[] {
    return steps.map((step) => {
      const isSection = step.kind === 'each' ? (inSection ?? this.isSimple(step)) : inSection;
      return mapStep(
        step,
        (value) => this.value(value, isSection),
        (body) => this.steps(body, isSection),
      );
    });
  }

  private value(given: Value, inSection: boolean | undefined): Value {
    const value = mapOperands(given, (one) => this.value(one, inSection));
    const isUnseen =
      given.kind === 'field' && this.callsMethods && this.names.isUntouched(given.object);
    if (isUnseen && value.kind === 'field') return call(STEP, value.object, literal(value.name));
    if (value.kind !== 'call' || given.kind !== 'call' || !value.helper.plain) return value;
    const { plain: syntax } = value.helper;
    const isPlain =
      syntax === 'section' || syntax === 'scoped'
        ? inSection
        : given.args.every((one) => this.names.isShown(one));
    if (!isPlain) return value;
    this.marked.push({ ...value, syntax });
    return { ...value, syntax };
  }

  /** Whether the target's own look-up through sections finds all the names in a loop. */
  private isSimple(loop: Step): boolean {
    const { hasSections, reserved } = this.target;
    const isName = (name: unknown): boolean =>
      isIdentifier(`${name}`) &&
      !reserved.includes(`${name}`) &&
      !(`${name}` in String.prototype) &&
      !(`${name}` in Array.prototype);
    const fits = (value: Value): boolean => {
      if (value.kind === 'param') return isName(value.name) && this.names.isShown(value);
      if (value.kind !== 'call') return ['local', 'literal', 'not'].includes(value.kind);
      const key = value.helper.plain === 'scoped' ? value.args[1] : undefined;
      return value.helper.plain !== undefined && (key?.kind !== 'literal' || isName(key.value));
    };
    const isSection = (step: Step): boolean =>
      step.kind === 'each'
        ? step.list.kind === 'call' && step.list.helper.plain === 'section'
        : step.kind !== 'include' || step.body !== undefined;
    return (
      Boolean(hasSections) && allSteps([loop]).every(isSection) && allValues([loop]).every(fits)
    );
  }
}

function plainView(printed: Map<Unit, readonly Step[]>, target: Target): View | undefined {
  const steps = [...printed.values()].flat();
  const names = new PlainNames(steps);
  const kinds = new Set(
    allValues(steps).flatMap((one) =>
      one.kind === 'call' && one.helper.plain ? [one.helper.isPerl ?? false] : [],
    ),
  );
  if (names.exposesAll || kinds.size > 1) return undefined;
  const marking = new Marking(names, target, !kinds.has(false));
  for (const [unit, own] of printed) printed.set(unit, marking.steps(own));
  const uses = (syntax: string): boolean => marking.marked.some((one) => one.syntax === syntax);
  const rules = {
    perl: kinds.has(true),
    emptyLists: uses('presence') && !target.knowsEmptyLists,
    sections: uses('section'),
  };
  const untouched = [...names.untouched].sort();
  const variables = [...variableNames(steps)].sort();
  return {
    maker: helperFrom(import.meta.url, showing),
    settings: { ...rules, lazyArguments: !kinds.has(false), variables, untouched },
    rules: [
      RULES.always,
      ...Object.entries(rules).flatMap(([rule, isOn]) =>
        isOn ? RULES[rule as keyof typeof rules] : [],
      ),
    ],
  };
}

/** Gives the view, and marks the calls in `printed` that it makes needless. */
export function settleView(
  printed: Map<Unit, readonly Step[]>,
  target: Target,
  plainValues: boolean,
): { view: View | undefined; aliases: ReadonlyMap<string, string> } {
  const own = [...printed.keys()].find(({ old, steps }) => steps && old.dialect.view)?.old.view();
  if (!own)
    return { view: plainValues ? undefined : plainView(printed, target), aliases: new Map() };
  const variables = variableNames([...printed.values()].flat());
  const names = new Names([...variables, ...target.reserved]);
  const odd = [...variables].filter((name) => target.isVariable?.(name) === false);
  const aliases = new Map(odd.map((name) => [name, names.take(`${name}_`)]));
  return {
    view: { ...own, settings: { ...own.settings, aliases: Object.fromEntries(aliases) } },
    aliases,
  };
}
