/** Visits every node below `value`, parents first. It goes by shape, so it knows any kind. */
export function walk<Visited extends { kind: string }>(
  value: unknown,
  visit: (node: Visited) => void,
): void {
  if (typeof value !== 'object' || value === null) return;
  if ('kind' in value) visit(value as Visited);
  for (const [key, child] of Object.entries(value)) {
    if (key !== 'at' && key !== 'source') walk(child, visit);
  }
}
