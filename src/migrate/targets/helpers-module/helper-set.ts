import { inspect } from 'node:util';
import type { Helper } from '../../portable/form.js';
import { capitalized, Names } from '../../portable/names.js';
import { respelling } from './any-case.js';
import { Bundle } from './bundle.js';

const HEADING = `// The helpers that the migrated templates call. They keep the value rules of the old
// templates, and need no package. Change or remove them as you like: they are yours.`;

function declarationOf({ module, run }: Helper): [module: string, name: string] {
  return [module as string, run?.name as string];
}

/** The helpers that a migration's templates call, under names that no param has. */
export class HelperSet {
  private readonly used = new Map<unknown, { name: string; helper: Helper }>();
  /** Functions that a printer wrote, by their code without their name. */
  private readonly written = new Map<string, string>();
  /** The names that the old templates matched in any case, as the new ones spell them. */
  readonly anyCaseNames = new Set<string>();
  private readonly names: Names;

  constructor(taken: Iterable<string>) {
    this.names = new Names([...taken, 'respellParams']);
  }

  nameOf(helper: Helper): string {
    const key = helper.configPath?.join('\0') ?? helper.run;
    let entry = this.used.get(key);
    if (!entry) {
      const name = this.names.take(
        helper.name,
        `${helper.name}Of`,
        `do${capitalized(helper.name)}`,
      );
      entry = { name, helper };
      this.used.set(key, entry);
    }
    return entry.name;
  }

  /** The names given out so far, which a local must not hide. */
  allNames(): string[] {
    return [...[...this.used.values()].map(({ name }) => name), ...this.written.values()];
  }

  /** Keeps a local's name from being given to a helper later. */
  avoid(name: string): void {
    this.names.reserve(name);
  }

  /** Adds a function without parameters that gives the value of `code`. */
  define(hint: string, code: string): string {
    if (!this.written.has(code)) this.written.set(code, this.names.take(hint));
    return this.written.get(code) as string;
  }

  /** The application's own functions, which `helpers.mjs` cannot hold. */
  fromApplication(): { name: string; helper: Helper }[] {
    return [...this.used.values()].filter(({ helper }) => helper.configPath);
  }

  /** The text of `helpers.mjs`. With `adapter`, its default export passes each helper through that. */
  toModule(adapter?: Helper): string {
    const copied = [...this.used.values()].filter(({ helper }) => helper.module);
    const exported = [...copied.map(({ name }) => name), ...this.written.values()];
    const bundle = new Bundle(new Names([...exported, 'respellParams']));
    const copy = (helper: Helper): string => bundle.add(...declarationOf(helper));
    for (const { name, helper } of copied) bundle.reserve(...declarationOf(helper), name);
    for (const { helper } of copied) copy(helper);
    const pieces: string[] = [];
    for (const [code, name] of this.written) {
      pieces.push(`function ${name}() {\n    return ${code};\n}`);
    }
    if (this.anyCaseNames.size > 0) {
      const names = inspect([...this.anyCaseNames].sort(), { maxArrayLength: null });
      pieces.push(
        `export const respellParams = ${bundle.add(import.meta.url, respelling.name)}(${names});`,
      );
    }
    const list = `{${exported.map((name) => `\n    ${name},`).join('')}\n}`;
    const table = adapter && exported.length > 0 ? `${copy(adapter)}(${list})` : list;
    const exports = [`export ${list};`, `export default ${table};`];
    return `${[HEADING, bundle.toString(), ...pieces, ...exports].filter(Boolean).join('\n\n')}\n`;
  }
}
