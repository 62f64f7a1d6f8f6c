// What a target needs in order to say things that it has no syntax for. These are copied to
// helpers.mjs, comments and all.

/** The params of the Nunjucks template that calls it. */
export function allParams(this: { ctx: object }): object {
  return this.ctx;
}

export function not(value: unknown): boolean {
  return !value;
}

export function and(left: unknown, right: unknown): boolean {
  return Boolean(left && right);
}

export function or(left: unknown, right: unknown): boolean {
  return Boolean(left || right);
}

export function choose(test: unknown, whenTrue: unknown, whenFalse: unknown): unknown {
  return test ? whenTrue : whenFalse;
}

export function plusOne(index: number): number {
  return index + 1;
}

export function listOf(...items: unknown[]): unknown[] {
  return items;
}

/** An object from names and values in turn. */
export function objectOf(...pairs: unknown[]): object {
  const names = pairs.filter((_, index) => index % 2 === 0);
  return Object.fromEntries(names.map((name, index) => [name, pairs[index * 2 + 1]]));
}

/** A scope for each item: `outer`, the item as `name`, and its place as `name` + "Loop". */
export function rowsOf(items: unknown[] | undefined, name: string, outer: object = {}): object[] {
  return Array.from(items || []).map((item, index, { length }) => ({
    ...outer,
    [name]: item,
    [`${name}Loop`]: {
      index,
      number: index + 1,
      length,
      first: index === 0,
      last: index === length - 1,
    },
  }));
}

type Helpers = Record<string, (...args: unknown[]) => unknown>;

/** Stock Handlebars passes its options as one more argument, which these helpers do not want. */
export function withoutOptions(helpers: Helpers): Helpers {
  const wrapped: Helpers = {};
  for (const [name, helper] of Object.entries(helpers)) {
    wrapped[name] = (...args) => {
      const last = args.at(-1) as { lookupProperty?: unknown } | undefined;
      return helper(...(typeof last?.lookupProperty === 'function' ? args.slice(0, -1) : args));
    };
  }
  return wrapped;
}

/** Leaves variables for the file that has included this one. */
export function handBack(shared: unknown, variables: object): string {
  if (shared) Object.assign(shared, variables);
  return '';
}

/** Gives a function from the name of an old template, or the pieces of one, to its new name. */
export function renaming(
  extension: string,
  exceptions: Record<string, string>,
): (name: unknown) => string {
  return (given) => {
    const name = [given].flat().join('');
    if (Object.hasOwn(exceptions, name)) return exceptions[name] as string;
    return name.replace(/(?<=[^/])\.[^./]*$/, '') + extension;
  };
}
