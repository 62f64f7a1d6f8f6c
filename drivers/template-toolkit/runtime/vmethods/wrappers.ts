import type { Data, Method } from '../values/dot.js';
import { unescaped, type ValueFunction } from '../values/markup.js';

export type Table = Record<string, Method>;

export function changing(method: Method): Method {
  return Object.assign(method.bind(undefined), { changes: true });
}

/** For a method that looks into the items, which the template may have changed. */
export function withCurrentItems(
  method: (items: unknown[], ...args: unknown[]) => unknown,
): Method {
  return function (this: Data, items: unknown[], ...args: unknown[]): unknown {
    return method(this.byOriginal ? items.map((item) => this.current(item)) : items, ...args);
  };
}

export function withTextArguments(method: Method): Method {
  return (value, ...args) => method(value, ...args.map(unescaped));
}

function mapTable(table: Table, wrap: (method: ValueFunction, name: string) => Method): Table {
  const entries = Object.entries(table as Record<string, ValueFunction>);
  return Object.fromEntries(entries.map(([name, method]) => [name, wrap(method, name)]));
}

/** For methods that look at their arguments, and at their value if `looksInside`. */
export function settled(table: Table, looksInside = true): Table {
  return mapTable(table, (method, name) => {
    const user = `The method "${name}"`;
    function call(this: Data, value: unknown, ...args: unknown[]): unknown {
      if (looksInside) this.assertKnown(value, user);
      for (const each of args) this.assertKnown(each, user);
      return method.call(this, value, ...args);
    }
    return Object.assign(call, { changes: (method as Method).changes ?? false });
  });
}

/** For a method that takes as long as `rounds` of a loop for each item. */
export function costing(rounds: number, method: Method): Method {
  function call(this: Data, items: unknown[], ...args: unknown[]): unknown {
    this.countRounds(items.length * rounds);
    return (method as ValueFunction).call(this, items, ...args);
  }
  return Object.assign(call, { changes: method.changes ?? false });
}

/** The app's methods get what its functions get. A list or a hash is a copy, free to change. */
export function appMethods(table: object | undefined, changes: boolean): Table {
  return mapTable({ ...table }, (method) => {
    function call(this: Data, value: unknown, ...args: unknown[]): unknown {
      return this.evaluate(method, undefined, [value, ...args]);
    }
    return Object.assign(call, { changes });
  });
}
