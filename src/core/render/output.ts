import { type Caller, outermostCaller } from './scope.js';
import { RenderError, type TemplateError } from '../errors.js';
import { asTemplateError, limitError, needsAsync } from '../failures.js';
import { postProcess, runHook } from './hooks.js';
import type { Page } from './page.js';
import { assignParams, excuseRejections, type Params, promisedNames, setParam } from './params.js';
import { holdsPending, joinParts } from './pending.js';
import { Run } from './render.js';
import { safe } from '../safe.js';
import { validated, validatedAsync } from './schema.js';
import { pageOf, type Template } from './loaded-template.js';

export function promisedParamError(page: Page, params: Params, name: string): RenderError {
  excuseRejections(params);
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
    // The layout is free to leave the body out.
    caller.pending?.split(body);
    const layoutParams = assignParams({}, params);
    setParam(layoutParams, 'body', safe(body));
    const run = new Run(frame, layoutParams, template, caller, true, [
      { kind: 'layout', name: layout },
    ]);
    return renderPage(run, frame, caller);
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
  const layout = page.layout ?? (!caller.isComponent && settings.layout);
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
  if (page.schema) params = await validatedAsync(page, page.schema, params);
  return renderReady(template, params, caller);
}

/** Renders at once. Inside an async render, the text may have markers for `caller.pending`. */
export function renderInside(template: Template, outer: Caller = outermostCaller()): string {
  const page = pageOf(template);
  const caller = outer.pending?.isOpen === false ? { ...outer, pending: undefined } : outer;
  const { pending } = caller;
  const params = template.getParamHash();
  if (pending && promisedNames(params).length > 0) {
    const own = pending.inner();
    const text = renderAwaiting(template, { ...caller, pending: own });
    const parts = text.then((rendered) => own.close(rendered));
    return pending.defer(page.entry.source.file ?? 'string', parts);
  }
  const render = (): string => {
    preProcess(template);
    const [promised] = promisedNames(params);
    if (promised !== undefined) throw promisedParamError(page, params, promised);
    return renderReady(
      template,
      page.schema ? validated(page, page.schema, params) : params,
      caller,
    );
  };
  try {
    return pending ? pending.attempt(render) : render();
  } catch (thrown) {
    throw failureOfPage(thrown, page);
  }
}

/** Anything thrown, with the page's type and file unless it knows better. */
export function failureOfPage(thrown: unknown, { entry }: Page): TemplateError {
  const error = asTemplateError(thrown, { source: entry.source });
  error.type ??= entry.engine.driver.type;
  return error;
}

export function checkOutputSize(page: Page, size: number): void {
  const { limits } = page.profile.settings;
  if (size > limits.outputSize) {
    throw limitError('outputSize', limits, { source: page.entry.source });
  }
}
