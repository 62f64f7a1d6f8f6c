import { didYouMean } from '../../config/spelling.js';
import { Context } from './component-context.js';
import { ComponentError, TemplateError } from './errors.js';
import { asTemplateError, limitError, messageOf, needsAsync } from './failures.js';
import { runHook } from './hooks.js';
import { renderInside } from './output.js';
import type { Caller, PageLoader } from './page.js';
import { isPromise } from './params.js';
import { holdsPending, joinParts, type Part, type Pending } from './pending.js';
import { SafeHtml } from './safe.js';
import type { Settings } from './settings.js';
import type { Place } from './source.js';
import { Template } from './template.js';
import type { ComponentResult } from './types.js';

/** Where a component is called from. */
export interface Site {
  readonly loader: PageLoader;
  readonly caller: Caller;
  readonly containing: () => Template | undefined;
}

/** Components on the stack. It catches a cycle through `Templates.fill`, which has no caller. */
let running = 0;

export function settingsAt({ caller, loader }: Site): Settings {
  return (caller.profile ?? loader.profile).settings;
}

function invoke(context: Context, settings: Settings, args: readonly unknown[]): ComponentResult {
  const { name } = context;
  const runComponent = (): ComponentResult => {
    const component = settings.components.get(name);
    if (component) return component(context, ...args);
    const hint = didYouMean(name, settings.components.keys());
    throw new NoSuchComponent(name, `There is no component "${name}".${hint}`);
  };
  const handler = settings.componentHandler;
  return handler ? handler(context, args, runComponent) : runComponent();
}

/** A fault of the tag rather than of a component, so it is no step in the chain. */
class NoSuchComponent extends ComponentError {}

function failureOf(name: string, thrown: unknown): TemplateError {
  const isAtTag = thrown instanceof NoSuchComponent && thrown.component === name && !thrown.file;
  if (isAtTag && thrown.line === undefined) return thrown;
  if (thrown instanceof TemplateError) return thrown.addStep('embed', name);
  const reason = `The component "${name}" failed: ${messageOf(thrown)}`;
  return new ComponentError(name, reason, { cause: thrown });
}

function textOf(result: unknown, caller: Caller): string {
  if (typeof result === 'string') return result;
  if (result instanceof Template) return renderInside(result, caller);
  if (result === undefined || result === null) return '';
  if (result instanceof SafeHtml || typeof result === 'number') return String(result);
  throw new TypeError(`it must return a string or a Template, not this ${typeof result}`);
}

/** Names the component in the failure of any of its parts, however late that comes. */
function attributed(parts: Promise<Part[]>, name: string, place?: Place): Promise<Part[]> {
  const watched = parts.then(
    (list) => list.map((part) => (typeof part === 'string' ? part : attributed(part, name, place))),
    (thrown) => Promise.reject(asTemplateError(failureOf(name, thrown), place)),
  );
  watched.catch(() => {});
  return watched;
}

function enter(site: Site, settings: Settings): Caller {
  const { caller } = site;
  const { limits } = settings;
  const depth = caller.depth + 1;
  if (Math.max(depth, running + 1) > limits.embedDepth) throw limitError('embedDepth', limits);
  caller.budget.spent += depth;
  if (caller.budget.spent > limits.expansion) throw limitError('expansion', limits);
  const pending = caller.pending?.isOpen ? caller.pending.inner() : undefined;
  return { ...caller, depth, pending };
}

/** An argument that is itself an unfinished embed has to be waited for. */
function settledArguments(args: readonly unknown[], outer: Pending): Promise<unknown[]> {
  const settle = (value: unknown): unknown =>
    holdsPending(value)
      ? joinParts(outer.split(String(value))).then((html) => new SafeHtml(html))
      : value;
  return Promise.all(args.map(settle));
}

function run(site: Site, name: string, args: readonly unknown[], how: How): string {
  const settings = settingsAt(site);
  const caller = enter(site, settings);
  const context = new Context(name, { ...site, caller });
  const outer = site.caller.pending;
  const { pending } = caller;
  for (const hook of how.isForward ? settings.hooks.forwardPrerun : []) {
    runHook('forwardPrerun', () => hook(context, args));
  }
  let result: unknown;
  running++;
  try {
    result =
      outer && pending && args.some(holdsPending)
        ? settledArguments(args, outer).then((values) => invoke(context, settings, values))
        : invoke(context, settings, args);
    if (!isPromise(result)) result = textOf(result, caller);
  } catch (thrown) {
    throw failureOf(name, thrown);
  } finally {
    running--;
  }
  if (typeof result === 'string' && (!pending || pending.isEmpty)) {
    if (pending) pending.isOpen = false;
    return result;
  }
  const promise = Promise.resolve(result);
  if (!outer || !pending) {
    promise.catch(() => {});
    throw new ComponentError(name, needsAsync(`The result of the component "${name}"`));
  }
  const parts = promise.then((value) => pending.close(textOf(value, caller)));
  return outer.defer(name, attributed(parts, name, how.place));
}

interface How {
  isForward: boolean;
  place?: Place;
}

/** The output of a component or, in an async render, a marker for it. */
export function embedComponent(
  site: Site,
  name: string,
  args: readonly unknown[],
  place: Place,
): string {
  return run(site, name, args, { isForward: false, place });
}

export function forwardTo(site: Site, name: string, args: readonly unknown[]): string {
  return run(site, name, args, { isForward: true });
}
