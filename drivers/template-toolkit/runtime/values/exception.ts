import { unescaped } from './markup.js';
import { Builtin, textOf } from './values.js';

/** What a template sees as `error`. A function of the app may throw any object of this shape. */
export class Exception extends Builtin {
  constructor(
    readonly type: string,
    readonly info: unknown,
  ) {
    super();
  }

  override toString(): string {
    return `${this.type} error - ${textOf(unescaped(this.info))}`;
  }

  type_info(): unknown[] {
    return [this.type, this.info];
  }

  as_string(): string {
    return this.toString();
  }
}

/** The longest of `types` that is the type of an exception, or a dotted prefix of it. */
export function handlerFor(exception: Exception, types: readonly unknown[]): string | undefined {
  const parts = exception.type.split('.');
  while (parts.length > 0 && !types.includes(parts.join('.'))) parts.pop();
  return parts.length > 0 ? parts.join('.') : undefined;
}
