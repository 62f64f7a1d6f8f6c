import { didYouMean } from '../../../config/spelling.js';
import { ComponentError, TemplateError } from '../errors.js';
import { limitError, messageOf, needsAsync } from '../failures.js';
import type { Settings } from '../lookup/settings.js';
import { runHook } from '../render/hooks.js';
import { Lifetime } from '../render/lifetime.js';
import { LoadedTemplate } from '../render/loaded-template.js';
import { excuse, isPromise } from '../render/params.js';
import {
  holdsPending,
  joinParts,
  lateFailure,
  type Origin,
  type Part,
  Pending,
  strayMarkerError,
} from '../render/pending.js';
import { runIn, type Scope } from '../render/scope.js';
import { SafeHtml } from '../safe.js';
import type { ComponentResult } from '../types.js';
import { Context, type Forwarding } from './context.js';

/** A component that waits takes about as long as this many includes. */
const COST_OF_WAITING = 10;

const FORWARDING: Forwarding = { now: runComponent, awaiting: forwardAwaiting };

function invoke(context: Context, settings: Settings, args: readonly unknown[]): ComponentResult {
  const { name } = context;
  const runByName = (): ComponentResult => {
    const component = settings.components.get(name);
    if (component) return component(context, ...(args as never[]));
    const hint = didYouMean(name, settings.components.keys());
    throw new NoSuchComponent(name, `There is no component "${name}".${hint}`);
  };
  const handler = settings.componentHandler;
  return handler ? handler(context, args, runByName) : runByName();
}

/** A fault of the tag rather than of a component, so it is no step in the chain. */
class NoSuchComponent extends ComponentError {}

function failureOf(name: string, thrown: unknown): TemplateError {
  const isAtTag = thrown instanceof NoSuchComponent && thrown.component === name && !thrown.file;
  if (isAtTag && thrown.line === undefined) return thrown;
  // Thousands of embeds pass this limit at once, and which of them is reported does not matter.
  if (thrown instanceof TemplateError && thrown.limit === 'expansion') return thrown;
  if (thrown instanceof TemplateError) return thrown.addStep('embed', name);
  const reason = `The component "${name}" failed: ${messageOf(thrown)}`;
  return new ComponentError(name, reason, { cause: thrown });
}

function textOf(result: unknown, scope: Scope): string {
  if (typeof result === 'string') return result;
  if (result instanceof LoadedTemplate) return LoadedTemplate.renderIn(result, scope);
  if (result === undefined || result === null) return '';
  if (result instanceof SafeHtml || typeof result === 'number') return String(result);
  throw new TypeError(`it must return a string or a Template, not this ${typeof result}`);
}

/** Names the component in the failure of any of its parts, however late that comes. */
function attributed(parts: Promise<Part[]>, name: string, origin?: Origin): Promise<Part[]> {
  const watched = parts.then(
    (list) =>
      list.map((part) => (typeof part === 'string' ? part : attributed(part, name, origin))),
    (thrown) => Promise.reject(lateFailure(failureOf(name, thrown), origin)),
  );
  return excuse(watched);
}

function enter(scope: Scope, name: string, { limits }: Settings): Scope {
  const depth = scope.depth + 1;
  if (depth > limits.embedDepth) throw limitError('embedDepth', limits);
  scope.budget.spent += depth;
  if (scope.budget.spent > limits.expansion) throw limitError('expansion', limits);
  const pending = scope.pending?.isOpen ? scope.pending.inner() : undefined;
  return { ...scope, depth, lineage: [...scope.lineage, name], pending, isComponent: true };
}

/** An argument that is itself an unfinished embed has to be waited for. */
function settledArguments(args: readonly unknown[], outer: Pending): Promise<unknown[]> {
  const settle = (value: unknown): unknown =>
    holdsPending(value)
      ? joinParts(outer.split(String(value))).then((html) => new SafeHtml(html))
      : value;
  return Promise.all(args.map(settle));
}

/**
 * The output of a component or, in an async render, a marker for it. An embed has an `origin`, and
 * a forward has none.
 */
export function runComponent(
  around: Scope,
  name: string,
  args: readonly unknown[],
  origin?: Origin,
): string {
  const settings = around.settings ?? around.loader.settings;
  const scope = enter(around, name, settings);
  const context = new Context(name, scope, FORWARDING);
  const outer = around.pending;
  const { pending } = scope;
  for (const hook of origin ? [] : settings.hooks.forwardPrerun) {
    runHook('forwardPrerun', () => hook(context, args));
  }
  const call = (values: readonly unknown[]): unknown =>
    runIn(scope, () => invoke(context, settings, values));
  let result: unknown;
  try {
    const mustWait = outer && pending && args.some(holdsPending);
    result = mustWait ? settledArguments(args, outer).then(call) : call(args);
    if (!isPromise(result)) result = textOf(result, scope);
  } catch (thrown) {
    throw failureOf(name, thrown);
  }
  if (typeof result === 'string' && (!pending || pending.isEmpty)) {
    if (pending) pending.isOpen = false;
    else if (holdsPending(result)) throw strayMarkerError();
    return result;
  }
  const promise = excuse(Promise.resolve(result));
  if (!outer || !pending) {
    const way = origin ? undefined : 'forwardAsync()';
    throw new ComponentError(name, needsAsync(`The result of the component "${name}"`, way));
  }
  scope.budget.spent += scope.depth * (COST_OF_WAITING - 1);
  const parts = promise.then((value) => pending.close(textOf(value, scope)));
  return outer.defer(name, attributed(parts, name, origin));
}

/** Runs a component, and waits for it and for all that it embeds. */
export async function forwardAwaiting(
  scope: Scope,
  name: string,
  args: readonly unknown[],
): Promise<string> {
  const pending = new Pending(scope.pending);
  const lifetime = new Lifetime(scope.lifetime ? undefined : scope.signal, scope.lifetime);
  const run = async (): Promise<string> =>
    joinParts(pending.close(runComponent({ ...scope, pending, lifetime }, name, args)));
  const whole = lifetime.until(run());
  if (!scope.lifetime) scope.loader.settings.host.trail?.watch(whole);
  return whole;
}
