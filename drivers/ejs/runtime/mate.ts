import type { Included, Params, RenderContext, Source } from '../../../src/core/driver-kit.js';

// What pages that were written for ejs-mate use, and `script` and `stylesheet` of its forerunner.

/** Has no folder, so a name that is included from it is looked for in the include paths alone. */
export const TOP: Source = { file: undefined, text: '' };

/** HTML that a page collects for its layout. */
class Block {
  html: unknown[] = [];

  append(html: unknown): void {
    this.html.push(html);
  }

  prepend(html: unknown): void {
    this.html.unshift(html);
  }

  replace(html: unknown): void {
    this.html = [html];
  }

  toString(): string {
    return this.html.join('\n');
  }
}

function attribute(name: string, value: unknown): string {
  if (!value) return '';
  const text = String(value).replace(/["<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `${name}="${text}"`;
}

/** The blocks of one page, with its includes and layouts. */
export class Blocks {
  readonly byName: Params = Object.create(null);

  block(name: unknown, html?: unknown): Block {
    this.byName[String(name)] ??= new Block();
    const block = this.byName[String(name)] as Block;
    if (html) block.append(html);
    return block;
  }

  script(path: unknown, type: unknown): Block {
    const attributes = attribute('src', path) + attribute('type', type);
    return this.block('scripts', path && `<script ${attributes}></script>`);
  }

  stylesheet(path: unknown, media: unknown): Block {
    const attributes = attribute('href', path) + attribute('media', media);
    return this.block('stylesheets', path && `<link rel="stylesheet" ${attributes} />`);
  }
}

/** `_name`, `name` or `name/index`: beside the page, and then in the include paths. */
export function findPartial<Found extends Included>(
  name: string,
  page: Source,
  context: RenderContext,
): Found {
  const path = /^\.\.?\//.test(name) ? name : `./${name}`;
  const names = [path.replace(/[^/]*$/, '_$&'), path];
  for (const from of [page, TOP]) {
    for (const one of names) {
      const found = context.includeIfExists(one, from);
      if (found) return found as Found;
    }
  }
  // This also finds it in `partialPaths`, or else tells where it was looked for.
  return context.include(name, page) as Found;
}
