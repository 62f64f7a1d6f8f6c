function shown(value: unknown): string {
  const isData = typeof value === 'object' && value !== null && !('toHTML' in value);
  return isData && !(value instanceof String) ? JSON.stringify(value) : String(value ?? '');
}

/** Takes the place of a component, or of a function that the config lacks, on both sides. */
export function standIn(name: string): (...args: unknown[]) => string {
  return (...args) => `<${name} ${args.map(shown).join('|')}>`;
}

/** Takes the place of an object of the application, such as a plugin. It has every method. */
export function standInObject(name: string): object {
  const isMethod = (key: unknown): boolean =>
    typeof key === 'string' && !/^(?:then|to[A-Z]\w+|valueOf)$/.test(key);
  return new Proxy(
    {},
    {
      get: (plain, key) =>
        isMethod(key) ? standIn(`${name}.${String(key)}`) : Reflect.get(plain, key),
    },
  );
}
