// Pieces for the schema of a driver's options. All of zod takes longer to load than an engine does.
import type { ZodObject } from 'zod';
import * as z from 'zod/mini';
import english from 'zod/v4/locales/en.js';
import { objectOf } from './options-object.js';
import { ConfigProblem } from './problem.js';
import { type Reader, readFlag, readFunction, readFunctions } from './readers.js';

function madeOf<Value>(read: Reader<Value>): z.ZodMiniType<Value> {
  const readInto = z.transform((input, { issues }) => {
    try {
      return read(input, []);
    } catch (thrown) {
      if (!(thrown instanceof ConfigProblem)) throw thrown;
      issues.push({ code: 'custom', message: thrown.message, path: [...thrown.path], input });
      return z.NEVER;
    }
  });
  return z.pipe(z.unknown(), readInto);
}

function fieldOf<Value>(read: Reader<Value>): z.ZodMiniType<Value> {
  return z.lazy(() => madeOf(read));
}

/** A boolean, also as Perl writes one. */
export const flag = fieldOf(readFlag);

export const callable = fieldOf(readFunction);

/** Functions by name. A module namespace will do. */
export const functionsByName = fieldOf(readFunctions);

/** A schema that sees the value as `change` gives it. */
export function preprocess<Schema extends z.core.$ZodType>(
  change: (value: unknown) => unknown,
  schema: Schema,
): z.ZodMiniType<z.output<Schema>> {
  return z.pipe(z.transform(change), schema as z.core.$ZodType<z.output<Schema>>);
}

/** One value or a list of them, always read as a list. */
export function oneOrMany<Item extends z.core.$ZodType>(
  item: Item,
): z.ZodMiniType<z.output<Item>[]> {
  return preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item));
}

/** zod/mini has no messages of its own, and the global ones are the application's to set. */
export function optionsObject<Fields extends z.core.$ZodShape>(fields: Fields): ZodObject<Fields> {
  return objectOf(fields, () => (z.config().localeError ? {} : { error: english().localeError }));
}
