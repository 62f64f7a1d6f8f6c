import { SafeHtml } from '../../../../src/core/driver-kit.js';
import { unescaped } from '../values/markup.js';

/** Markup for a function of the app, which most likely expects a string and may use it as one. */
export class MarkupArgument extends SafeHtml {
  get length(): number {
    return this.html.length;
  }
}

for (const key of Reflect.ownKeys(String.prototype)) {
  if (key in MarkupArgument.prototype) continue;
  const descriptor = Object.getOwnPropertyDescriptor(String.prototype, key) as PropertyDescriptor;
  Object.defineProperty(MarkupArgument.prototype, key, descriptor);
}

/** A string that a function made of markup has its entities, which must not be escaped again. */
export function resultOfMarkup(result: string, args: readonly unknown[]): unknown {
  const hadEntities = args.some((each) => each instanceof SafeHtml && each.html.includes('&'));
  return hadEntities ? unescaped(new SafeHtml(result)) : result;
}
