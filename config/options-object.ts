import type { core, ZodObject } from 'zod';
import type { Issue, Parser, Path } from './problem.js';
import { wrongKind } from './readers.js';
import { isRecord } from './values.js';

type Values = Record<string, unknown>;
type Mask = Readonly<Record<string, boolean>>;
type Field = { safeParse(value: unknown, settings?: object): ReturnType<Parser['safeParse']> };
type Shape = Readonly<Record<string, Field>>;
type Report = string | { message?: string; error?: string; path?: Path };
type Check = (values: Values, context: { addIssue(issue: Report): void }) => void;

interface Rules {
  readonly shape: Shape;
  /** The keys that may be absent, whatever their fields say. */
  readonly optional: readonly string[];
  readonly checks: readonly Check[];
  /** Goes with each value to its field. */
  readonly settings?: () => object;
}

/**
 * Stands for a zod object of a driver's options, with zod's methods that derive one object from
 * another. The fields are zod's, but this imports none of it: a driver without options needs none.
 */
class OptionsObject implements Parser<Values> {
  constructor(private readonly rules: Rules) {}

  get shape(): Shape {
    return this.rules.shape;
  }

  safeParse(given: unknown): ReturnType<Parser<Values>['safeParse']> {
    const issues: Issue[] = [];
    const addIssue = (report: Report): void => {
      const { error, message, path = [] } = typeof report === 'string' ? { error: report } : report;
      issues.push({ path, message: message ?? error ?? 'Invalid input' });
    };
    const data: Values = {};
    if (!isRecord(given)) addIssue(wrongKind('object', given));
    const settings = this.rules.settings?.();
    for (const [key, field] of isRecord(given) ? Object.entries(this.shape) : []) {
      const result = field.safeParse((given as Values)[key], settings);
      if (result.success) {
        if (result.data !== undefined) data[key] = result.data;
      } else if ((given as Values)[key] !== undefined || !this.rules.optional.includes(key)) {
        for (const issue of result.error.issues) addIssue({ ...issue, path: [key, ...issue.path] });
      }
    }
    if (issues.length === 0) for (const check of this.rules.checks) check(data, { addIssue });
    return issues.length === 0 ? { success: true, data } : { success: false, error: { issues } };
  }

  extend(shape: Shape): OptionsObject {
    const optional = this.rules.optional.filter((key) => !Object.hasOwn(shape, key));
    return this.changed({ shape: { ...this.shape, ...shape }, optional });
  }

  safeExtend(shape: Shape): OptionsObject {
    return this.extend(shape);
  }

  merge(other: { shape: Shape }): OptionsObject {
    return this.extend(other.shape);
  }

  pick(mask: Mask): OptionsObject {
    return this.filtered((key) => mask[key] === true);
  }

  omit(mask: Mask): OptionsObject {
    return this.filtered((key) => mask[key] !== true);
  }

  partial(mask?: Mask): OptionsObject {
    const keys = Object.keys(this.shape).filter((key) => !mask || mask[key]);
    return this.changed({ optional: [...this.rules.optional, ...keys] });
  }

  superRefine(check: Check): OptionsObject {
    return this.changed({ checks: [...this.rules.checks, check] });
  }

  refine(isRight: (values: Values) => unknown, report: Report = {}): OptionsObject {
    return this.superRefine((values, { addIssue }) => isRight(values) || addIssue(report));
  }

  // It is given only the keys that it declares, so what it would do with others makes no difference.
  readonly strict = (): this => this;
  readonly loose = this.strict;
  readonly passthrough = this.strict;
  readonly strip = this.strict;

  private filtered(isKept: (key: string) => boolean): OptionsObject {
    const entries = Object.entries(this.shape).filter(([key]) => isKept(key));
    return this.changed({ shape: Object.fromEntries(entries) });
  }

  private changed(rules: Partial<Rules>): OptionsObject {
    return new OptionsObject({ ...this.rules, ...rules });
  }
}

export function objectOf<Fields extends core.$ZodShape>(
  fields: Fields,
  settings?: () => object,
): ZodObject<Fields> {
  const shape = fields as object as Shape;
  const schema = new OptionsObject({ shape, optional: [], checks: [], settings });
  return schema as object as ZodObject<Fields>;
}
