import { isA } from '../../../config/values.js';
import type { HelperFunction } from '../driver.js';
import { RenderError } from '../errors.js';
import { SafeHtml } from '../safe.js';
import type { Helper, HelperContext } from '../types.js';
import { excuse, isPromise } from './params.js';
import { assertSettled } from './pending.js';
import { printLater, refusePromise } from './promises.js';
import { currentRender, type Render } from './render.js';

/** Handlebars' `SafeString` and a migration's helpers mark HTML by this method, as data cannot. */
function adoptTrustedHtml(value: unknown): unknown {
  const toHTML = typeof value === 'object' && (value as { toHTML?: unknown } | null)?.toHTML;
  if (typeof toHTML !== 'function' || value instanceof SafeHtml) return value;
  return new SafeHtml(String(toHTML.call(value)));
}

function promisedResult(promise: Promise<unknown>, user: string): Promise<unknown> {
  if (currentRender()?.scope.pending) return excuse(promise.then(adoptTrustedHtml));
  excuse(promise);
  throw new RenderError(`${user} returned a promise. Use outputAsync(), fillAsync() or stream()`);
}

function checkArgument(argument: unknown, user: string): void {
  refusePromise(argument, user);
  assertSettled(argument, user);
}

/** A load's own helper of the same name goes first, so that no template is compiled again for it. */
function guardHelper(name: string, helper: HelperFunction): HelperFunction {
  const user = `The helper "${name}"`;
  return function (this: unknown, ...args: unknown[]): unknown {
    for (let index = 0; index < args.length; index++) {
      if (typeof args[index] !== 'number') checkArgument(args[index], user);
    }
    const own = currentRender()?.page.options.helpers;
    const chosen = own && Object.hasOwn(own, name) ? (own[name] as HelperFunction) : helper;
    const result = args.length === 1 ? chosen.call(this, args[0]) : chosen.apply(this, args);
    if (typeof result !== 'object') return result;
    return isA(result, Promise)
      ? promisedResult(Promise.resolve(result), user)
      : adoptTrustedHtml(result);
  };
}

function renderFor(user: string): Render {
  const render = currentRender();
  if (render) return render;
  throw new RenderError(`${user} can be called only by a template that is being rendered`);
}

/** Marks a helper that gets the render's `app`, `params` and `signal` before its arguments. */
export function withContext<App = unknown, Args extends unknown[] = never[], Result = unknown>(
  helper: (context: HelperContext<App>, ...args: Args) => Result,
): (...args: Args) => Result {
  return function (this: unknown, ...args: Args): Result {
    const { helperContext } = renderFor('A helper that is marked by withContext');
    return helper.call(this, helperContext as HelperContext<App>, ...args);
  };
}

function slotHtml(given: unknown, escapes: boolean): string {
  if (isPromise(given)) return printLater(given, (value) => slotHtml(value, escapes));
  const value = adoptTrustedHtml(given);
  if (value instanceof SafeHtml) return value.html;
  const text = String(value ?? '');
  if (!escapes) return text;
  assertSettled(text, 'The text of a slot');
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character] as string);
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function slot({ scope, page }: Render, [name, value]: unknown[]): void {
  refusePromise(name, 'The name of a slot');
  const html = slotHtml(value, page.entry.driver.escape === 'html');
  // The layout is free to leave a slot out.
  scope.pending?.split(html);
  scope.slots.add(String(name), html);
}

function useLayout(render: Render, [name]: unknown[]): void {
  refusePromise(name, 'useLayout');
  render.chooseLayouts(name ? [name].flat().map(String) : []);
}

const builtIns = new WeakSet<object>();

/** Without arguments it is a param that was not given, and a function among the params goes first. */
function builtIn(name: string, act: (render: Render, args: unknown[]) => void): HelperFunction {
  const helper = function (this: unknown, ...args: unknown[]): unknown {
    if (args.length === 0) return undefined;
    const render = renderFor(name);
    const param = render.params[name];
    if (typeof param === 'function') return param.apply(this, args);
    act(render, args);
    return '';
  };
  builtIns.add(helper);
  return helper;
}

const BUILT_IN_HELPERS = {
  slot: builtIn('slot', slot),
  useLayout: builtIn('useLayout', useLayout),
};

/** Whether it is `slot` or `useLayout`, which must yield to any variable of the same name. */
export function isBuiltInHelper(helper: unknown): boolean {
  return builtIns.has(helper as object);
}

/** The config's helpers as drivers get them, in an object without a prototype. */
export function guardedHelpers(given: Record<string, Helper>): Record<string, HelperFunction> {
  const helpers: Record<string, HelperFunction> = Object.create(null);
  for (const [name, helper] of Object.entries(given)) {
    helpers[name] = guardHelper(name, helper as HelperFunction);
  }
  for (const [name, helper] of Object.entries(BUILT_IN_HELPERS)) helpers[name] ??= helper;
  return helpers;
}
