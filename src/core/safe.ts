/** Trusted HTML, which no engine escapes. */
export class SafeHtml {
  constructor(readonly html: string) {}

  toString(): string {
    return this.html;
  }

  toHTML(): string {
    return this.html;
  }

  toJSON(): string {
    return this.html;
  }
}

/** Marks text as HTML that is to be printed as it is. */
export function safe(html: string | SafeHtml): SafeHtml {
  return html instanceof SafeHtml ? html : new SafeHtml(String(html ?? ''));
}
