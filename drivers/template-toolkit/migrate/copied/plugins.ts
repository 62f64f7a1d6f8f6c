import { DatePlugin } from '../../runtime/plugins/date.js';
import { formatPlugin } from '../../runtime/plugins/format.js';
import { HtmlPlugin } from '../../runtime/plugins/html.js';
import { mathPlugin } from '../../runtime/plugins/math.js';
import { TablePlugin } from '../../runtime/plugins/table.js';
import { urlPlugin } from '../../runtime/plugins/url.js';
import { DATA, RULES } from './data.js';
import { argumentOf, PLUGIN, type Plain, type Viewed, viewed, viewOn } from './view.js';

export const MODULE = import.meta.url;

/** What USE makes can always be asked for a method. */
export function plugin(make: Plain): Viewed {
  return viewed(make, (...args) => {
    const made = make(...args.map((one) => DATA.argument(argumentOf(one))));
    if (Object(made) === made) RULES.plugins.add(made as object);
    return viewOn(made, PLUGIN);
  });
}

export const useDate = plugin((defaults) => new DatePlugin(defaults));
export const useFormat = plugin((format) => formatPlugin(RULES.escapes, format));
export const useHtml = plugin((...args) => new HtmlPlugin(RULES.escapes, ...args));
export const useMath = plugin(() => mathPlugin());
export const useTable = plugin((items, options) => new TablePlugin(items, options));
export const useUrl = plugin((base, defaults) => urlPlugin(RULES.escapes, base, defaults));
