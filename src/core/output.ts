import { RenderError } from './errors.js';
import { asTemplateError, limitError, needsAsync } from './failures.js';
import { postProcess, runHook } from './hooks.js';
import type { Caller, Page } from './page.js';
import { assignParams, type Params, promisedNames, setParam } from './params.js';
import { holdsPending, joinParts } from './pending.js';
import { outermostCaller, Run } from './run.js';
import { safe } from './safe.js';
import { validated } from './schema.js';
import { pageOf, type Template } from './template.js';

export function promisedParamError(page: Page, params: Params, name: string): RenderError {
  // The caller is told of the mistake, and should not also get an unhandled rejection.
  for (const promised of promisedNames(params)) {
    if (params[promised] instanceof Promise) params[promised].catch(() => {});
  }
  return new RenderError(needsAsync(`The param "${name}"`), {
    place: { source: page.entry.source },
  });
}

/** Applies `change` to a text now or, if components in it are still running, once they end. */
function whenWhole(
  text: string,
  page: Page,
  caller: Caller,
  change: (text: string) => string,
): string {
  const { pending } = caller;
  if (!pending || !holdsPending(text)) return change(text);
  const whole = joinParts(pending.split(text)).then((joined) => [change(joined)]);
  return pending.defer(page.entry.source.file ?? 'string', whole);
}

function renderPage(run: Run, page: Page, caller: Caller): string {
  const { compiled, source } = page.entry;
  const text = run.render();
  if (!compiled.finish) return text;
  return whenWhole(text, page, caller, (whole) => {
    try {
      return compiled.finish?.(whole) ?? whole;
    } catch (thrown) {
      throw asTemplateError(thrown, { source });
    }
  });
}

function wrap(
  body: string,
  layout: string,
  template: Template,
  params: Params,
  caller: Caller,
): string {
  const page = pageOf(template);
  try {
    const frame: Page = { ...page, ...page.profile.layouts(page.includePaths).open(layout) };
    const layoutParams = assignParams({}, params);
    setParam(layoutParams, 'body', safe(body));
    return renderPage(new Run(frame, layoutParams, template, caller, true), frame, caller);
  } catch (thrown) {
    throw asTemplateError(thrown, { source: page.entry.source }).addStep('layout', layout);
  }
}

function preProcess(template: Template): void {
  for (const hook of pageOf(template).profile.settings.hooks.preProcess) {
    runHook('preProcess', () => hook(template));
  }
}

/** Renders params that are ready, with the layout and the `postProcess` hooks. */
function renderReady(template: Template, params: Params, caller: Caller): string {
  const page = pageOf(template);
  const { settings } = page.profile;
  const layout = page.layout ?? (caller.depth === 0 && settings.layout);
  let text = renderPage(new Run(page, params, template, caller, layout !== false), page, caller);
  if (layout) text = wrap(text, layout, template, params, caller);
  const hooks = settings.hooks.postProcess;
  if (hooks.length === 0) return text;
  return whenWhole(text, page, caller, (whole) => postProcess(hooks, template, whole));
}

/** A copy of the params, with every promise among them awaited. */
async function awaited(page: Page, params: Params): Promise<Params> {
  const copy = assignParams({}, params);
  const settle = async (name: string): Promise<void> => {
    try {
      setParam(copy, name, await copy[name]);
    } catch (cause) {
      const { reason } = asTemplateError(cause);
      const place = { source: page.entry.source };
      throw new RenderError(`The param "${name}" was rejected: ${reason}`, { cause, place });
    }
  };
  await Promise.all(promisedNames(copy).map(settle));
  return copy;
}

/** Waits for the params, then renders. The text has markers for `caller.pending`. */
export async function renderAwaiting(template: Template, caller: Caller): Promise<string> {
  const page = pageOf(template);
  let params = template.getParamHash();
  if (promisedNames(params).length > 0) assignParams(params, await awaited(page, params));
  preProcess(template);
  if (promisedNames(params).length > 0) params = await awaited(page, params);
  if (page.schema) {
    const copy = assignParams({}, params);
    params = validated(page, copy, await page.schema.safeParseAsync(copy));
  }
  return renderReady(template, params, caller);
}

/** Renders at once. Inside an async render, the text may have markers for `caller.pending`. */
export function renderInside(template: Template, outer: Caller = outermostCaller()): string {
  const page = pageOf(template);
  const caller = outer.pending?.isOpen === false ? { ...outer, pending: undefined } : outer;
  const { pending } = caller;
  let params = template.getParamHash();
  if (pending && promisedNames(params).length > 0) {
    const own = pending.inner();
    const text = renderAwaiting(template, { ...caller, pending: own });
    const parts = text.then((rendered) => own.close(rendered));
    return pending.defer(page.entry.source.file ?? 'string', parts);
  }
  preProcess(template);
  const [promised] = promisedNames(params);
  if (promised !== undefined) throw promisedParamError(page, params, promised);
  if (page.schema) params = validated(page, params, page.schema.safeParse(params));
  return renderReady(template, params, caller);
}

export function checkOutputSize(page: Page, size: number): void {
  const { limits } = page.profile.settings;
  if (size > limits.outputSize) {
    throw limitError('outputSize', limits, { source: page.entry.source });
  }
}
