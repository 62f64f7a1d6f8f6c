import { RenderError } from '../errors.js';
import { asTemplateError, needsAsync } from '../failures.js';
import { safe } from '../safe.js';
import type { Params, Template } from '../template.js';
import { postProcess, runHook } from './hooks.js';
import { failureOfPage, type Page } from './page.js';
import { assignParams, excuseRejections, promisedNames, setParam } from './params.js';
import { holdsPending, joinParts } from './pending.js';
import { Render } from './render.js';
import { validated, validatedAsync } from './schema.js';
import { isForComponent, type Scope } from './scope.js';

// The steps of an output, in their order: params, hooks, schema, page, layout.

/** Applies `change` to a text now or, if components in it are still running, once they end. */
function whenWhole(
  text: string,
  page: Page,
  { pending }: Scope,
  change: (text: string) => string,
): string {
  if (!pending || !holdsPending(text)) return change(text);
  const whole = joinParts(pending.split(text)).then((joined) => [change(joined)]);
  return pending.defer(page.entry.source.file ?? 'string', whole);
}

function finished(text: string, { page, scope }: Render): string {
  const { compiled, source } = page.entry;
  return whenWhole(text, page, scope, (whole) => {
    try {
      return compiled.finish?.(whole) ?? whole;
    } catch (thrown) {
      throw asTemplateError(thrown, { source });
    }
  });
}

function textOf(render: Render): string {
  const text = render.run();
  return render.page.entry.compiled.finish ? finished(text, render) : text;
}

function wrap(body: string, layout: string, { page, template, params, scope }: Render): string {
  try {
    const frame: Page = { ...page, entry: page.cache.open('layout', layout) };
    // The layout is free to leave the body out.
    scope.pending?.split(body);
    const layoutParams = assignParams({}, params);
    setParam(layoutParams, 'body', safe(body));
    const steps = [{ kind: 'layout', name: layout } as const];
    return textOf(new Render(frame, template, layoutParams, scope, true, steps));
  } catch (thrown) {
    throw asTemplateError(thrown, { source: page.entry.source }).addStep('layout', layout);
  }
}

function postProcessed(text: string, { page, template, scope }: Render): string {
  const hooks = page.settings.hooks.postProcess;
  return whenWhole(text, page, scope, (whole) => postProcess(hooks, template, whole));
}

/** What a component renders gets only a layout that its own load names. */
function layoutOf({ settings: { layout }, options }: Page, scope?: Scope): string | false {
  return layout && (options.layout !== undefined || !isForComponent(scope)) && layout;
}

/** Renders params that are ready, with the layout and the `postProcess` hooks. */
function renderReady(page: Page, template: Template, params: Params, scope?: Scope): string {
  const layout = layoutOf(page, scope);
  const render = new Render(page, template, params, scope, layout !== false);
  const text = layout ? wrap(textOf(render), layout, render) : textOf(render);
  return page.settings.hooks.postProcess.length > 0 ? postProcessed(text, render) : text;
}

function preProcess(page: Page, template: Template): void {
  for (const hook of page.settings.hooks.preProcess) runHook('preProcess', () => hook(template));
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

/** Waits for the params, then renders. The text has markers for `scope.pending`. */
export async function renderAwaiting(
  page: Page,
  template: Template,
  scope: Scope,
): Promise<string> {
  let params = template.getParamHash();
  if (promisedNames(params).length > 0) assignParams(params, await awaited(page, params));
  preProcess(page, template);
  if (promisedNames(params).length > 0) params = await awaited(page, params);
  const { schema } = page.options;
  if (schema) params = await validatedAsync(page, schema, params);
  return renderReady(page, template, params, scope);
}

function refusePromise(name: string, params: Params): never {
  excuseRejections(params);
  throw new RenderError(needsAsync(`The param "${name}"`));
}

function renderWithoutWaiting(
  page: Page,
  template: Template,
  params: Params,
  scope?: Scope,
): string {
  try {
    if (page.settings.hooks.preProcess.length > 0) preProcess(page, template);
    const promised = promisedNames(params);
    if (promised.length > 0) refusePromise(promised[0] as string, params);
    const { schema } = page.options;
    return renderReady(page, template, schema ? validated(page, schema, params) : params, scope);
  } catch (thrown) {
    throw failureOfPage(thrown, page);
  }
}

/** Inside an async render, even a synchronous call can wait, by leaving a marker in its text. */
function renderInAsync(page: Page, template: Template, params: Params, scope: Scope): string {
  const { pending } = scope;
  if (!pending?.isOpen) {
    return renderWithoutWaiting(page, template, params, { ...scope, pending: undefined });
  }
  if (promisedNames(params).length === 0) {
    return pending.attempt(() => renderWithoutWaiting(page, template, params, scope));
  }
  const own = pending.inner();
  const text = renderAwaiting(page, template, { ...scope, pending: own });
  const parts = text.then((rendered) => own.close(rendered));
  return pending.defer(page.entry.source.file ?? 'string', parts);
}

/** Renders at once. Only a render inside another has a `scope` to begin with. */
export function renderNow(page: Page, template: Template, params: Params, scope?: Scope): string {
  if (scope?.pending) return renderInAsync(page, template, params, scope);
  return renderWithoutWaiting(page, template, params, scope);
}
