const INLINE = /\{\{~?#\*\s*inline\s+["']([^"']+)["']/g;

/** The partials that Handlebars pages define for their layouts, where no file has the name. */
export function inlinePartialsIn(texts: readonly string[]): Set<string> {
  return new Set(
    texts.flatMap((text) => Array.from(text.matchAll(INLINE), ([, name]) => `${name}`)),
  );
}
