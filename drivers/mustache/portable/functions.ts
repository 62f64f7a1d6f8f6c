// Migrated templates call these. They are copied to helpers.mjs, comments and all.

/** What a Mustache section goes through. For `true` that is the current item, once more. */
export function asSection(value: unknown, current: unknown = true): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (!value) return [];
  return [value === true ? current : value];
}

/** Mustache's truth: JavaScript's, but a list without items is false. */
export function hasContent(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}
