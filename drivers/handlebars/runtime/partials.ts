import { asTemplateError, BoundedCache, RenderError } from '../../../src/core/driver-kit.js';
import type { Program, Table } from '../engine.js';
import type { Linked } from './reader.js';

const TEXTS_KEPT = 4096;

/** The partials that the application has given or registered. Both tables may change at any time. */
export class RegisteredPartials {
  private readonly byText = new BoundedCache<string, Linked>(TEXTS_KEPT);

  constructor(
    private readonly tables: readonly Table[],
    private readonly compile: (text: string) => Linked,
  ) {}

  names(): string[] {
    return this.tables.flatMap((table) => Object.keys(table));
  }

  get(name: string): Linked | Program | undefined {
    const partial = this.tables.find((table) => Object.hasOwn(table, name))?.[name];
    if (partial === undefined || typeof partial === 'function') return partial as Program;
    if (typeof partial !== 'string') {
      throw new RenderError(`The registered partial "${name}" is neither text nor a function`);
    }
    try {
      return this.byText.get(partial) ?? this.byText.set(partial, this.compile(partial));
    } catch (thrown) {
      throw asTemplateError(thrown).addStep('include', name);
    }
  }

  /** So that a build has their code. As in Handlebars, a broken one fails only where it is used. */
  compileAll(): void {
    for (const name of this.names()) {
      try {
        this.get(name);
      } catch {}
    }
  }
}

const tablesBehind = new WeakMap<Table, Table>();

/** A table without what a render around this one has added. */
export function tableBehind(table: Table): Table {
  return tablesBehind.get(table) ?? table;
}

/**
 * A table of partials that also has what `find` gives. Helpers that render a template by its name,
 * as those of handlebars-layouts do, look there.
 */
export function tableWith(table: Table, find: (name: string) => unknown): Table {
  const read = (name: string | symbol): unknown =>
    typeof name === 'string' && !(name in Object.prototype) ? find(name) : undefined;
  const proxy = new Proxy(table, {
    get: (_, name) => read(name) ?? Reflect.get(table, name),
    set: (_, name, value) => Reflect.set(table, name, value),
    has: (_, name) => name in table || read(name) !== undefined,
    getOwnPropertyDescriptor(_, name): PropertyDescriptor | undefined {
      const own = Reflect.getOwnPropertyDescriptor(table, name);
      const value = own ? undefined : read(name);
      return value ? { value, configurable: true, writable: true } : own;
    },
  });
  tablesBehind.set(proxy, table);
  return proxy;
}
