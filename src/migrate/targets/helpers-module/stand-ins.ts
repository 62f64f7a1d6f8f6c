// What takes the place of the core's exports in helpers.mjs, which has to run without anytemplate.

/** Trusted HTML, from these helpers or from the engine that runs them. */
export class SafeHtml {
  constructor(readonly html: string) {}

  static [Symbol.hasInstance](value: { toHTML?: unknown } | undefined): boolean {
    return typeof value?.toHTML === 'function';
  }

  toString(): string {
    return this.html;
  }

  toJSON(): string {
    return this.html;
  }

  toHTML(): string {
    return this.html;
  }
}

export function safe(html: unknown): SafeHtml {
  return new SafeHtml(String(html ?? ''));
}

export class TemplateError extends Error {}

export class RenderError extends Error {}

/** anytemplate checks the arguments of helpers itself, and other engines have no async embeds. */
export function assertSettled(): void {}
