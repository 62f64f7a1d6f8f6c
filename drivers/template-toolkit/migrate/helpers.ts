import type { RuntimeFunction } from '../../../src/compiler/generator/dialect.js';
import { helperFrom } from '../../../src/migrate/portable/build.js';
import type { Helper } from '../../../src/migrate/portable/form.js';
import * as application from './copied/application.js';
import * as filters from './copied/filters.js';
import * as lookup from './copied/lookup.js';
import * as loops from './copied/loops.js';
import * as methods from './copied/methods.js';
import * as params from './copied/params.js';
import * as plugins from './copied/plugins.js';
import * as values from './copied/values.js';
import type { Plain } from './copied/view.js';

type Roles<Module> = Partial<Record<keyof Module, Helper['role']>>;

const CHANGING: readonly unknown[] = [
  [lookup.put, lookup.putDefault, methods.importAll, methods.deleteKey, loops.again, loops.stop],
  [methods.addLast, methods.addFirst, methods.takeLast, methods.takeFirst, methods.takePart],
].flat();

/** Each function of a module as a helper, which the proof's search runs on plain values. */
function helpersOf<Module extends { MODULE: string }>(
  module: Module,
  roles: Roles<Module> = {},
  isPure = true,
): Record<keyof Module, Helper> {
  const functions = Object.entries(module).filter(([, value]) => typeof value === 'function');
  const helpers = (functions as unknown as [string, Plain & { plain?: Plain; key?: string }][]).map(
    ([name, declared]) => {
      const { plain = declared, key } = declared;
      // It is copied by the name of its declaration.
      const run = Object.defineProperty(plain.bind(undefined), 'name', { value: name });
      const role = roles[name as keyof Module];
      const helper = helperFrom(module.MODULE, run as RuntimeFunction, {
        ...(role && { role }),
        ...(key && { name: key }),
      });
      const changes = CHANGING.includes(declared);
      return [name, { ...helper, ...(key && { key }), changes, isPure: isPure && !changes }];
    },
  );
  return Object.fromEntries(helpers);
}

const methodHelpers = helpersOf(methods, {
  sorted: 'same',
  sortedByNumber: 'same',
  reversed: 'same',
  distinct: 'same',
  matching: 'same',
  merged: 'same',
  sliced: 'same',
  toList: 'same',
  firstOf: 'item',
  lastOf: 'item',
  takeFirst: 'item',
  takeLast: 'item',
});

export const helpers = {
  ...helpersOf(params, {}, false),
  ...helpersOf(application, {}, false),
  ...helpersOf(plugins, {}, false),
  ...helpersOf(filters, { plain: 'same', asHtml: 'same', trusted: 'same', markup: 'same' }),
  ...helpersOf(loops, {
    rows: 'list',
    liveRows: 'list',
    rowAt: 'step',
    drain: 'cursor',
    entryOr: 'scoped',
  }),
  ...helpersOf(lookup, {
    get: 'step',
    at: 'step',
    variableNamed: 'step',
    invoke: 'call',
    put: 'same',
    ifNamed: 'same',
    putDefault: 'same',
  }),
  ...helpersOf(values, {
    text: 'text',
    isTrue: 'truth',
    eq: 'equality',
    isOneOf: 'test',
    less: 'test',
    atMost: 'test',
    greater: 'test',
    atLeast: 'test',
    orEmpty: 'either',
    orIfFalse: 'either',
    andIfTrue: 'either',
    asValue: 'either',
    restored: 'either',
    num: 'same',
    hidden: 'nothing',
    raise: 'fail',
  }),
};

export function methodHelper(key: string, escapes: boolean): Helper | undefined {
  const table = escapes ? methods.MARKUP_METHODS : methods.PLAIN_METHODS;
  const method = table.find((each) => each.key === key);
  const name = Object.entries(methods).find(([, declared]) => declared === method)?.[0];
  return method && methodHelpers[name as keyof typeof methods];
}

const VIRTUAL_KEYS = new Set(methods.PLAIN_METHODS.map(({ key }) => key));

export function isVirtual(key: string): boolean {
  return VIRTUAL_KEYS.has(key);
}

export const OPERATORS: Readonly<Record<string, Helper>> = {
  '+': helpers.plus,
  '-': helpers.minus,
  '*': helpers.times,
  '/': helpers.over,
  '%': helpers.mod,
  div: helpers.div,
  '<': helpers.less,
  '<=': helpers.atMost,
  '>': helpers.greater,
  '>=': helpers.atLeast,
  '==': helpers.eq,
  '..': helpers.upTo,
};

export interface StandardFilter {
  readonly plain: Helper;
  /** Under `escape: 'html'`, for a filter whose result is always markup. */
  readonly makesMarkup?: Helper;
  /** The place of the argument that ends up in the result. */
  readonly inserted?: number;
}

const STANDARD: Record<string, StandardFilter> = {
  null: { plain: helpers.discard },
  uri: { plain: helpers.encodeUri },
  url: { plain: helpers.encodeUrl },
  html: { plain: helpers.escapeHtml, makesMarkup: helpers.htmlMarkup },
  xml: { plain: helpers.escapeXml, makesMarkup: helpers.xmlMarkup },
  html_entity: { plain: helpers.encodeEntities, makesMarkup: helpers.entityMarkup },
  html_para: { plain: helpers.paragraphs, makesMarkup: helpers.paragraphMarkup },
  html_break: { plain: helpers.paragraphBreaks, makesMarkup: helpers.paragraphBreakMarkup },
  html_para_break: { plain: helpers.paragraphBreaks, makesMarkup: helpers.paragraphBreakMarkup },
  html_line_break: { plain: helpers.lineBreaks, makesMarkup: helpers.lineBreakMarkup },
  upper: { plain: helpers.uppercase },
  lower: { plain: helpers.lowercase },
  ucfirst: { plain: helpers.ucfirst },
  lcfirst: { plain: helpers.lcfirst },
  trim: { plain: helpers.trimSpace },
  collapse: { plain: helpers.collapseSpace },
  indent: { plain: helpers.indentLines, inserted: 0 },
  format: { plain: helpers.formatLines, inserted: 0 },
  truncate: { plain: helpers.shorten, inserted: 1 },
  repeat: { plain: helpers.repeatAll },
  replace: { plain: helpers.replaceAll, inserted: 1 },
  remove: { plain: helpers.removeAll },
};

/** Each helper is called what its filter was, where the target leaves that name free. */
export const FILTERS: ReadonlyMap<string, StandardFilter> = new Map(
  Object.entries(STANDARD).map(([name, { plain, makesMarkup, ...rest }]) => [
    name,
    {
      ...rest,
      plain: { ...plain, name },
      ...(makesMarkup && { makesMarkup: { ...makesMarkup, name } }),
    },
  ]),
);
