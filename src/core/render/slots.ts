import { RenderError } from '../errors.js';
import { SafeHtml } from '../safe.js';
import type { Params } from '../template.js';
import { setParam } from './params.js';

/** What a page, its includes and its components have put aside for its layouts. */
export class Slots {
  /** What a layout reads as `slots`. */
  readonly values: Params = {};
  isEmpty = true;
  /** Whether the layouts have been rendered. */
  isRead = false;

  add(name: string, html: string): void {
    if (this.isRead) {
      const reason = `The slot "${name}" was filled by an async component after the layout had been rendered`;
      throw new RenderError(`${reason}. Fill it in the page`);
    }
    const before = Object.hasOwn(this.values, name) ? (this.values[name] as SafeHtml).html : '';
    setParam(this.values, name, new SafeHtml(before + html));
    this.isEmpty = false;
  }
}
