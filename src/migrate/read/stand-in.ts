function shown(value: unknown): string {
  const isData = typeof value === 'object' && value !== null && !('toHTML' in value);
  return isData && !(value instanceof String) ? JSON.stringify(value) : String(value ?? '');
}

/** Takes the place of a component, or of a function that the config lacks, on both sides. */
export function standIn(name: string): (...args: unknown[]) => string {
  return (...args) => `<${name} ${args.map(shown).join('|')}>`;
}
