import { readProperty } from '../../../../src/compiler/runtime/properties.js';
import { isBuiltInHelper, SafeHtml } from '../../../../src/core/driver-kit.js';
import { customFilterOnMarkup } from '../filters/custom.js';
import { hasMarkup, type ValueFunction } from '../values/markup.js';
import { textOf } from '../values/values.js';
import { raise } from './failures.js';
import { reading } from './lookup.js';
import type { Render } from './render.js';

/** A filter with its arguments. */
export type BoundFilter = (input: unknown) => unknown;

const UNSUPPORTED = new Set(['perl', 'evalperl', 'redirect', 'file', 'stdout', 'stderr']);

/** What these do to the marker of an async embed is right for its result too. */
const TAKE_MARKERS = new Set(['raw', 'trim']);

/** A function of the app as a filter. It gets text, unless it is a helper, which gets the value. */
export function customFilter(render: Render, filter: unknown, takesValues = false): ValueFunction {
  const { data, setup } = render;
  const call: ValueFunction = (input, ...args) => {
    const result = data.evaluate(filter, undefined, [takesValues ? input : textOf(input), ...args]);
    const isKept = result instanceof Promise || (setup.escapes && result instanceof SafeHtml);
    return isKept ? result : textOf(result);
  };
  const onInput = setup.escapes ? customFilterOnMarkup(call) : call;
  return (input, ...args) => onInput(input, ...args.map((each) => data.resolved(each)));
}

/** The filters of one render. */
export class Filters {
  private defined: Map<string, ValueFunction> | undefined = undefined;
  private aliases: Map<string, BoundFilter> | undefined = undefined;

  constructor(private readonly render: Render) {}

  define(name: string, filter: ValueFunction): void {
    this.defined ??= new Map();
    this.defined.set(name, filter);
  }

  /** `given` is a name, a function, or an object with a `filter` method. */
  find(given: unknown, args: readonly unknown[], alias?: unknown): BoundFilter {
    const name = typeof given === 'string' ? given : this.render.text(given);
    const { data } = this.render;
    const aliased = args.length === 0 && this.aliases?.get(name);
    if (aliased) return aliased;
    const filter = this.fromValue(given) ?? this.named(name);
    const bound: BoundFilter = (input) => {
      if (!TAKE_MARKERS.has(name)) {
        for (const each of [input, ...args]) data.assertKnown(each, `The filter "${name}"`);
      }
      return data.made(filter(input, ...args));
    };
    if (alias !== undefined) {
      this.aliases ??= new Map();
      this.aliases.set(this.render.text(alias), bound);
    }
    return bound;
  }

  private fromValue(given: unknown): ValueFunction | undefined {
    if (typeof given === 'function') return customFilter(this.render, given);
    const method = readProperty(given, 'filter');
    return typeof method === 'function' ? customFilter(this.render, method.bind(given)) : undefined;
  }

  private named(name: string): ValueFunction {
    const { render } = this;
    const { options, filters, helpers } = render.setup;
    const defined = this.defined?.get(name);
    if (defined) return defined;
    if (Object.hasOwn(options.FILTERS, name)) return this.fromOption(name);
    const standard = filters.get(name);
    if (standard) return standard;
    if (name === 'eval' || name === 'evaltt') return (input) => this.evaluate(input);
    const helper = helpers[name];
    // As a block, `slot` gets its name after the text.
    if (helper && isBuiltInHelper(helper))
      return (input, ...args) => helper(...args.map(textOf), input);
    if (helper) return customFilter(render, helper, true);
    if (UNSUPPORTED.has(name)) throw raise('filter', `${name}: this filter is not supported`);
    throw raise('undef', `${name}: filter not found`, 'Add it to the FILTERS option');
  }

  private fromOption(name: string): ValueFunction {
    const { render } = this;
    const [filter, isFactory] = [render.setup.options.FILTERS[name]].flat() as [
      ValueFunction,
      boolean?,
    ];
    if (!isFactory) return customFilter(render, filter);
    return customFilter(render, (text: string, ...args: unknown[]) => {
      const made = filter(render.appContext, ...args);
      if (typeof made === 'function') return made(text);
      throw raise('filter', `${name}: its factory in FILTERS must return a function`);
    });
  }

  private evaluate(input: unknown): unknown {
    const { render } = this;
    const { setup } = render;
    const document = reading('input text', () =>
      hasMarkup(input)
        ? setup.compileText(textOf(input), 'markup')
        : setup.compileText(render.text(input), 'text'),
    );
    return render.captured(render.templates.processFound({ name: 'input text', document }));
  }
}
