import { SafeHtml } from '../../src/core/driver-kit.js';

/**
 * A string that a template has built, with HTML in it. It is that `text` in every way, except that
 * it prints as `html`, in which only the parts that were not HTML are escaped.
 */
export class MixedText extends SafeHtml {
  constructor(
    readonly text: string,
    html: string,
  ) {
    super(html);
  }

  override toString(): string {
    return this.text;
  }

  override toJSON(): string {
    return this.text;
  }
}
