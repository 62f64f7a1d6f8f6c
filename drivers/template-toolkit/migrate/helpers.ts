import type { RuntimeFunction } from '../../../src/compiler/generator/dialect.js';
import * as lists from '../../../src/compiler/runtime/lists.js';
import { helperFrom } from '../../../src/migrate/portable/build.js';
import type { Helper } from '../../../src/migrate/portable/form.js';
import * as custom from '../runtime/filters/custom.js';
import * as format from '../runtime/plugins/format.js';
import * as math from '../runtime/plugins/math.js';
import * as url from '../runtime/plugins/url.js';
import * as operators from '../runtime/values/operators.js';
import * as ranges from '../runtime/values/ranges.js';
import * as filters from './copied/filters.js';
import * as lookup from './copied/lookup.js';
import * as methods from './copied/methods.js';
import * as plugins from './copied/plugins.js';
import * as values from './copied/values.js';

type Roles<Module> = Partial<Record<keyof Module, Helper['role']>>;

const CHANGING: readonly unknown[] = [
  [values.put, values.putDefault, methods.importAll, methods.deleteKey],
  [methods.addLast, methods.addFirst, methods.takeLast, methods.takeFirst, methods.takePart],
  // A computed key may name any of those.
  [lookup.lookUp, lookup.lookUpEscaping],
].flat();

/** Each function of a module as a helper. It is copied by its name, which a constant's lacks. */
function helpersOf<Module extends object>(
  path: string,
  module: Module,
  roles: Roles<Module> = {},
): Record<keyof Module, Helper> {
  const { href } = new URL(path, import.meta.url);
  const isPure = !path.includes('plugins');
  const functions = Object.entries(module).filter(([, run]) => typeof run === 'function');
  const helpers = functions.map(([name, run]: [string, RuntimeFunction]) => {
    const role = roles[name as keyof Module];
    Object.defineProperty(run, 'name', { value: name });
    const helper = {
      ...helperFrom(href, run, role && { role }),
      ...('key' in run && { key: run.key }),
    };
    return [name, CHANGING.includes(run) ? { ...helper, changes: true } : { ...helper, isPure }];
  });
  return Object.fromEntries(helpers);
}

const methodHelpers = helpersOf('./copied/methods.js', methods, {
  sorted: 'same',
  sortedByNumber: 'same',
  reversed: 'same',
  distinct: 'same',
  matching: 'same',
  merged: 'same',
  sliced: 'same',
  toList: 'same',
});

export const helpers = {
  ...helpersOf('../../../src/compiler/runtime/lists.js', lists),
  ...helpersOf('../runtime/filters/custom.js', custom),
  ...helpersOf('../runtime/plugins/format.js', format),
  ...helpersOf('../runtime/plugins/math.js', math),
  ...helpersOf('../runtime/plugins/url.js', url),
  ...helpersOf('../runtime/values/ranges.js', ranges),
  ...helpersOf('../runtime/values/operators.js', operators, {
    less: 'test',
    atMost: 'test',
    greater: 'test',
    atLeast: 'test',
  }),
  ...helpersOf('./copied/lookup.js', lookup, {
    paramNamed: 'step',
    lookUp: 'step',
    lookUpEscaping: 'step',
  }),
  ...helpersOf('./copied/plugins.js', plugins),
  ...helpersOf('./copied/filters.js', filters, { plain: 'same', asHtml: 'same', escaped: 'same' }),
  ...helpersOf('./copied/values.js', values, {
    text: 'text',
    isTrue: 'truth',
    eq: 'equality',
    isOneOf: 'test',
    rows: 'list',
    liveRows: 'list',
    rowAt: 'step',
    get: 'step',
    entry: 'step',
    orEmpty: 'either',
    orIfFalse: 'either',
    invoke: 'call',
    put: 'same',
    putDefault: 'same',
  }),
};

export function methodHelper(key: string, escapes: boolean): Helper | undefined {
  const table = escapes ? methods.MARKUP_METHODS : methods.PLAIN_METHODS;
  const method = table.find((each) => each.key === key);
  return method && methodHelpers[method.name as keyof typeof methods];
}

/** Whether it is a virtual method that no value makes fail. */
export function isSafeMethod({ key }: Helper): boolean {
  return ['size', 'defined', 'length', 'keys', 'values', 'exists', 'empty'].includes(key ?? '');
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
  /** Whether its result is text, even if it is given markup. */
  readonly makesText?: boolean;
  /** The place of the argument that ends up in the result. */
  readonly inserted?: number;
}

export const FILTERS: ReadonlyMap<string, StandardFilter> = new Map(
  Object.entries({
    raw: { plain: helpers.plain, makesMarkup: helpers.trusted },
    null: { plain: helpers.discard, makesText: true },
    uri: { plain: helpers.encodeUri, makesText: true },
    url: { plain: helpers.encodeUrl, makesText: true },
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
  }),
);
