import { DatePlugin } from '../../runtime/plugins/date.js';
import { HtmlPlugin } from '../../runtime/plugins/html.js';
import { TablePlugin } from '../../runtime/plugins/table.js';

export function datePlugin(defaults?: unknown): DatePlugin {
  return new DatePlugin(defaults);
}

export function htmlPlugin(escapes: boolean, ...args: unknown[]): HtmlPlugin {
  return new HtmlPlugin(escapes, ...args);
}

export function tablePlugin(items?: unknown, options?: unknown): TablePlugin {
  return new TablePlugin(items, options);
}
