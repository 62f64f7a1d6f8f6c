import { inspect } from 'node:util';
import type { View } from '../../portable/dialect.js';
import type { Helper } from '../../portable/form.js';
import { capitalized, Names } from '../../portable/names.js';
import { respelling } from './any-case.js';
import { Bundle } from './bundle.js';

const HEADING = `// The helpers that the migrated templates call. They keep the value rules of the old
// templates, and need no package. Change or remove them as you like: they are yours.`;

const OWN_EXPORTS = ['respellParams', 'viewOf'];

function asCode(data: unknown): string {
  const options = {
    depth: 4,
    maxArrayLength: null,
    maxStringLength: null,
    breakLength: 100,
    compact: 3,
  };
  return inspect(JSON.parse(JSON.stringify(data)), options);
}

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
    this.names = new Names([...taken, ...OWN_EXPORTS]);
  }

  nameOf(helper: Helper): string {
    const { configPath, adapted, module, run } = helper;
    const key = configPath ? [...configPath, adapted?.adapter.name, adapted?.key].join('\0') : run;
    let entry = this.used.get(key);
    if (!entry) {
      const name = this.names.take(
        helper.name,
        ...(module && run ? [run.name] : []),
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

  /**
   * The text of `helpers.mjs`. With `adapter`, its default export passes each helper through that.
   * `more` are further exports by their names.
   */
  toModule(
    adapter: Helper | undefined,
    view: View | undefined,
    more: Record<string, Helper | undefined> = {},
  ): string {
    const own = [...this.used.values()].filter(({ helper }) => helper.module ?? helper.made);
    const copied = own.filter(({ helper }) => helper.module);
    const exported = [...own.map(({ name }) => name), ...this.written.values()];
    const bundle = new Bundle(new Names([...exported, ...OWN_EXPORTS]));
    const copy = (helper: Helper): string => bundle.add(...declarationOf(helper));
    for (const { name, helper } of copied) bundle.reserve(...declarationOf(helper), name);
    for (const { helper } of copied) copy(helper);
    const pieces = own.flatMap(({ name, helper: { made } }) =>
      made ? `const ${name} = ${copy(made.maker)}(${made.args.map(asCode).join(', ')});` : [],
    );
    for (const [code, name] of this.written) {
      pieces.push(`function ${name}() {\n    return ${code};\n}`);
    }
    if (this.anyCaseNames.size > 0) {
      const names = asCode([...this.anyCaseNames].sort());
      pieces.push(
        `export const respellParams = ${bundle.add(import.meta.url, respelling.name)}(${names});`,
      );
    }
    if (view) {
      const given = view.helpers?.length ? `, [${view.helpers.map(copy).join(', ')}]` : '';
      pieces.push(`export const viewOf = ${copy(view.maker)}(${asCode(view.settings)}${given});`);
    }
    const list = `{${exported.map((name) => `\n    ${name},`).join('')}\n}`;
    const table = adapter && exported.length > 0 ? `${copy(adapter)}(${list})` : list;
    const adapters = this.fromApplication().flatMap(({ helper }) => helper.adapted?.adapter ?? []);
    const others = Object.entries({
      ...Object.fromEntries(adapters.map((one) => [one.name, one])),
      ...more,
    });
    const named = others.flatMap(([name, helper]) =>
      helper ? `${copy(helper)} as ${name}`.replace(/^(\w+) as \1$/, '$1') : [],
    );
    const exports = [
      `export ${list};`,
      named.length > 0 && `export { ${named.join(', ')} };`,
      `export default ${table};`,
    ];
    return `${[HEADING, bundle.toString(), ...pieces, ...exports].filter(Boolean).join('\n\n')}\n`;
  }
}
