import { createTemplates, Driver } from 'anytemplate';
import { flag, oneOrMany } from 'anytemplate/driver';
import Native from 'anytemplate/drivers/native';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { failureOf } from '../support/files.js';

/** The options that a driver with this schema gets, or the reason why it gets none. */
function optionsUnder(schema, given) {
  class Showing extends Driver {
    static type = 'own';
    static schema = schema;
    compile() {
      return { render: () => '', object: this.options };
    }
  }
  try {
    const config = { type: 'own', customDrivers: [Showing], drivers: { own: given } };
    return createTemplates(config).load({ string: '' }).object;
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

const FIELDS = {
  width: z.int().min(1).default(80),
  title: z.string(),
  tags: z.array(z.string()).optional(),
};
const isWide = ({ width }) => width > 10;
const DERIVED = {
  extend: (base) => base.extend(FIELDS),
  safeExtend: (base) => base.safeExtend(FIELDS),
  merge: (base) => base.merge(z.object(FIELDS)),
  spread: (base) => z.object({ ...base.shape, ...FIELDS }),
  partial: (base) => base.extend(FIELDS).partial(),
  'partial, then extend': (base) => base.extend(FIELDS).partial().extend({ title: z.string() }),
  pick: (base) => base.extend(FIELDS).pick({ width: true }),
  omit: (base) => base.extend(FIELDS).omit({ title: true }),
  strict: (base) => base.extend(FIELDS).strict(),
  refine: (base) => base.extend(FIELDS).refine(isWide, { path: ['width'], error: 'Too narrow' }),
  superRefine: (base) =>
    base.extend(FIELDS).superRefine((options, context) => {
      if (!isWide(options)) context.addIssue({ code: 'custom', message: 'Too narrow' });
    }),
};
const GIVEN = [
  {},
  { title: 'a' },
  { title: 'a', width: 2 },
  { title: 'a', width: 0 },
  { title: 'a', tags: [1] },
];

describe.each([Driver, Native])("a schema derived from $name's", ({ schema }) => {
  test.each(Object.entries(DERIVED))("by %s acts as zod's own", (_, derive) => {
    const results = (base) => GIVEN.map((given) => optionsUnder(derive(base), given));
    expect(results(schema)).toEqual(results(z.object(schema.shape)));
  });
});

test("a built-in driver's fields keep their defaults and messages in a derived schema", () => {
  const schema = Native.schema.extend(FIELDS);
  expect(optionsUnder(schema, { title: 'a' })).toMatchObject({ width: 80, globalVars: true });
  expect(optionsUnder(schema, { title: 'a', path: [1] })).toBe(
    'ConfigError: Config "drivers.own.path.0": Invalid input: expected string, received number',
  );
});

test("the kit's fields go into an object of zod and of zod/mini", () => {
  for (const { object, string, _default } of [z, mini]) {
    const schema = object({ on: _default(flag, false), names: oneOrMany(string()) });
    expect(optionsUnder(schema, { on: '1', names: 'a' })).toMatchObject({ on: true, names: ['a'] });
    expect(optionsUnder(schema, { on: 2, names: [] })).toContain('own.on": Expected true or false');
  }
});

test.each([
  [{ cacheSize: '1' }, 'cacheSize', 'Invalid input: expected number, received string'],
  [{ cacheSize: 0 }, 'cacheSize', 'Too small: expected number to be >0'],
  [{ limits: { nesting: 1.5 } }, 'limits.nesting', 'Expected a positive whole number'],
  [{ escape: true }, 'escape', 'Invalid option: expected one of "html"|"none"'],
  [{ drivers: new Map() }, 'drivers', 'Invalid input: expected record, received Map'],
  [{ hooks: { load: [Date, 1] } }, 'hooks.load.1', 'Expected a function'],
  [{ type: [] }, 'type', 'Expected at least one type'],
])('%o is refused at its path', (config, path, reason) => {
  const { message } = failureOf(() => createTemplates(config));
  expect(message).toBe(`Config "${path}": ${reason}`);
});
