import { type Params, setParam } from '../../../src/core/driver-kit.js';
import { MixedText } from '../../shared/mixed-text.js';

/*
 * In stock Nunjucks a `set` block, or a macro's result joined to a text, is a string. Here it also
 * prints as the HTML that it is. So a variable holds a `MixedText`, but nothing else ever sees one:
 * a list, a dict or a function gets the string.
 */

export function built(text: string, html: string): unknown {
  return text === '' ? '' : new MixedText(text, html);
}

export function unboxed(value: unknown): unknown {
  return value instanceof MixedText ? value.text : value;
}

/** Remembers which of the strings in a render's lists and dicts were HTML. */
export class HtmlItems {
  /** A container that only holds another with such strings has an empty entry. */
  private readonly byContainer = new WeakMap<object, Map<string, MixedText>>();

  /** Puts the string in the place of each `MixedText`. */
  unboxIn(container: Params): void {
    const items = new Map<string, MixedText>();
    for (const [key, item] of Object.entries(container)) {
      if (item instanceof MixedText) {
        items.set(key, item);
        setParam(container, key, item.text);
      }
      if (item instanceof MixedText || this.has(item)) this.byContainer.set(container, items);
    }
  }

  has(container: unknown): container is Params {
    return this.byContainer.has(container as object);
  }

  /** `value` has been read from the container, which a method may have changed since it was made. */
  boxed(container: unknown, key: unknown, value: unknown): unknown {
    const item = this.byContainer.get(container as object)?.get(String(key));
    return item && item.text === value ? item : value;
  }

  /** A copy that has the HTML back, down to `depth` levels. */
  restored(container: unknown, depth: number): unknown {
    if (depth === 0 || !this.has(container)) return container;
    const restore = (item: unknown, key: unknown): unknown =>
      this.restored(this.boxed(container, key, item), depth - 1);
    if (Array.isArray(container)) return container.map(restore);
    return Object.fromEntries(
      Object.entries(container).map(([key, item]) => [key, restore(item, key)]),
    );
  }

  /** Gives the HTML back to what a filter has picked from a list: one item, or another list. */
  picked(list: unknown, result: unknown): unknown {
    if (!this.has(list) || !Array.isArray(list) || result === list) return result;
    const items = this.restored(list, 1) as unknown[];
    const boxes = new Map(items.map((item) => [unboxed(item), item]));
    // A text that is also there as plain text stays that.
    for (const item of items) if (typeof item === 'string') boxes.delete(item);
    const box = (item: unknown): unknown => boxes.get(item) ?? item;
    if (!Array.isArray(result) || items.includes(result)) return box(result);
    const copy = result.map(box);
    this.unboxIn(copy as object as Params);
    return copy;
  }
}
