import { classMembersOf } from '../../../../src/compiler/runtime/properties.js';
import { raise } from '../render/failures.js';
import type { Render } from '../render/render.js';
import { onMarkup, onText } from '../values/markup.js';
import { itemsToLoop, LoopIterator } from '../vmethods/iterator.js';
import { DatePlugin } from './date.js';
import { formatPlugin } from './format.js';
import { HtmlPlugin } from './html.js';
import { mathPlugin } from './math.js';
import { StringPlugin } from './string.js';
import { TablePlugin } from './table.js';
import { urlPlugin } from './url.js';
import { wrap } from './wrap.js';

type PluginMaker = (render: Render, ...args: unknown[]) => unknown;

function wrapPlugin({ setup, filters }: Render): unknown {
  const filter = setup.escapes ? onMarkup(wrap, 1, 2) : onText(wrap);
  filters.define('wrap', filter);
  return filter;
}

function stringPlugin(render: Render, ...args: unknown[]): unknown {
  return new StringPlugin(
    {
      filter: (name, text, given) => render.filters.find(name, given)(text),
      textOf: (value) => render.text(value),
    },
    ...args,
  );
}

/** Those in lower case answer to any case. */
const STANDARD_PLUGINS = new Map<string, PluginMaker>([
  ['date', (_, defaults) => new DatePlugin(defaults)],
  ['format', ({ setup }, format) => formatPlugin(setup.escapes, format)],
  ['url', ({ setup }, base, defaults) => urlPlugin(setup.escapes, base, defaults)],
  ['html', ({ setup }, ...args) => new HtmlPlugin(setup.escapes, ...args)],
  ['table', (_, data, options) => new TablePlugin(data, options)],
  ['iterator', ({ data }, items) => new LoopIterator(itemsToLoop(items), data)],
  ['wrap', wrapPlugin],
  ['Math', mathPlugin],
  ['String', stringPlugin],
]);

/** Also a function with methods on its prototype, as older compilers make of a class. */
function isClass(plugin: object): boolean {
  if (/^class\b/.test(Function.prototype.toString.call(plugin))) return true;
  return classMembersOf(Object.create(Reflect.get(plugin, 'prototype') ?? null)).length > 0;
}

/** A class is constructed, a function is called, and any other object is the plugin itself. */
function appPlugin(plugin: unknown): PluginMaker {
  return (render, ...args) => {
    if (typeof plugin !== 'function') return plugin;
    const given = [render.appContext, ...args];
    return isClass(plugin) ? render.data.own(Reflect.construct(plugin, given)) : plugin(...given);
  };
}

export function loadPlugin(render: Render, given: unknown, args: readonly unknown[]): unknown {
  const name = render.text(given);
  const { PLUGINS } = render.setup.options;
  const own = [name, name.toLowerCase()].find((spelling) => Object.hasOwn(PLUGINS, spelling));
  const make =
    own === undefined
      ? (STANDARD_PLUGINS.get(name) ?? STANDARD_PLUGINS.get(name.toLowerCase()))
      : appPlugin(PLUGINS[own]);
  if (!make) throw raise('plugin', `${name}: plugin not found`, 'Add it to the PLUGINS option');
  const { data } = render;
  return data.plugin(make(render, ...args.map((each) => data.argument(each))));
}
