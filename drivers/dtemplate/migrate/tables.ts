import { isPlainObject } from '../../../src/core/driver-kit.js';
import { applicationHelper, call, literal } from '../../../src/migrate/portable/build.js';
import { type Entry, NoEquivalent, type Value } from '../../../src/migrate/portable/form.js';
import type { Options } from '../options.js';
import type { Variable } from '../parser/tree.js';
import { entryOf } from '../runtime/values.js';

const TABLES = ['parsehash', 'globalParsehash'] as const;

/** The values of both parsehashes, which a migrated template has to hold itself. */
export class Tables {
  isUsed = false;

  constructor(
    private readonly options: Options,
    private readonly type: string,
  ) {}

  /** What lies at a path, if anything does. A function there is called for `variable`. */
  valueAt(path: readonly string[], variable: Variable): Value | undefined {
    const table = TABLES.find((name) => entryOf(this.options[name], path[0] ?? '') !== undefined);
    if (!table) return undefined;
    const configPath = ['drivers', this.type, table];
    let value: unknown = this.options[table];
    for (const key of path) {
      if (typeof value === 'function') break;
      value = entryOf(value, key);
      configPath.push(key);
    }
    if (value === undefined) return undefined;
    this.isUsed = true;
    if (typeof value !== 'function') return dataOf(value, variable);
    if (value.length > 2) {
      const reason = `The parsehash function for "${variable.name}" takes the template`;
      throw new NoEquivalent(`${reason}. Pass it what it needs`);
    }
    const name = configPath.at(-1) || 'unassigned';
    const parts: Value = { kind: 'list', items: variable.path.map(literal) };
    const helper = applicationHelper(name, value as () => unknown, configPath);
    return call(helper, literal(variable.written), parts);
  }

  /** The part of the tables that a dotted name can reach. */
  entriesFor(variable: Variable): Entry[] {
    const { name, path } = variable;
    const [head = '', ...steps] = path;
    const [nested, flat] = [this.valueAt(path, variable), this.valueAt([name], variable)];
    const inside = (value: Value, key: string): Value => ({
      kind: 'hash',
      entries: [{ name: key, value }],
    });
    return [
      ...(nested ? [{ name: head, value: steps.reduceRight(inside, nested) }] : []),
      ...(flat ? [{ name, value: flat }] : []),
    ];
  }
}

function dataOf(value: unknown, variable: Variable, outer: readonly unknown[] = []): Value {
  if (value === null || ['string', 'number', 'boolean'].includes(typeof value)) {
    return literal(value as string | number | boolean | null);
  }
  if (outer.includes(value) || !(Array.isArray(value) || isPlainObject(value))) {
    const reason = `The parsehash value for "${variable.name}" is not plain data`;
    throw new NoEquivalent(`${reason}. Pass it as a param`);
  }
  const inner = (item: unknown): Value => dataOf(item, variable, [...outer, value]);
  if (Array.isArray(value)) return { kind: 'list', items: value.map(inner) };
  const entries = Object.entries(value).map(([name, item]) => ({ name, value: inner(item) }));
  return { kind: 'hash', entries };
}
