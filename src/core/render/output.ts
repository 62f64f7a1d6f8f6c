import { RenderError } from '../errors.js';
import { needsAsync } from '../failures.js';
import type { Params, Template } from '../template.js';
import { postProcess, runHook } from './hooks.js';
import { readGetters, renderOverGetters, settleParams } from './late-params.js';
import { renderWrapped, type Soon, whenWhole, wrappingOf } from './layouts.js';
import { failureOfPage, type Page } from './page.js';
import { excuseRejections, listingClassMembers, promisedNames } from './params.js';
import { Render } from './render.js';
import { validated, validatedAsync } from './schema.js';
import type { Scope } from './scope.js';

// The steps of an output, in their order: params, hooks, schema, page and layouts, hooks.

/** Hooks go through the params by their keys, as the one in a migrated folder's config does. */
function preProcess(page: Page, template: Template): void {
  listingClassMembers(template.getParamHash(), () => {
    for (const hook of page.settings.hooks.preProcess) runHook('preProcess', () => hook(template));
  });
}

function postProcessed(output: Soon, render: Render): Soon {
  if (typeof output !== 'string') return output.then((text) => postProcessed(text, render));
  const hooks = render.page.settings.hooks.postProcess;
  return whenWhole(output, render, (whole) => postProcess(hooks, render.template, whole));
}

/** Renders params that are ready. Only in an async render can the result be a promise. */
function renderReady(page: Page, template: Template, params: Params, scope?: Scope): Soon {
  const wrapping = wrappingOf(page, scope);
  const sharesParams = wrapping !== undefined && wrapping.names.length > 0;
  const render = new Render(page, template, params, scope, sharesParams);
  const output = renderWrapped(render, wrapping);
  return page.settings.hooks.postProcess.length > 0 ? postProcessed(output, render) : output;
}

function renderChecked(page: Page, template: Template, scope: Scope, awaitsSchema: boolean): Soon {
  const params = template.getParamHash();
  const { schema } = page.options;
  const render = (ready: Params, own = scope): Soon => renderReady(page, template, ready, own);
  if (!schema) return renderOverGetters(page, params, scope, render);
  if (awaitsSchema) return validatedAsync(page, schema, params).then(render);
  return render(validated(page, schema, params));
}

/** Renders as soon as the params allow, which is mostly at once. The text may have markers. */
export function renderSoon(
  page: Page,
  template: Template,
  scope: Scope,
  awaitsSchema: boolean,
): Soon {
  const params = template.getParamHash();
  const { schema } = page.options;
  const isReady = !schema && page.settings.hooks.preProcess.length === 0;
  if (isReady && promisedNames(params, true).length === 0) {
    return renderReady(page, template, params, scope);
  }
  const onceSettled = (next: () => Soon): Soon => settleParams(page, params)?.then(next) ?? next();
  if (schema) readGetters(params);
  return onceSettled(() => {
    preProcess(page, template);
    return onceSettled(() => renderChecked(page, template, scope, awaitsSchema));
  });
}

function refuseParam(name: string, params: Params): never {
  excuseRejections(params);
  throw new RenderError(needsAsync(`The param "${name}"`));
}

function renderSync(page: Page, template: Template, params: Params, scope?: Scope): string {
  try {
    if (page.settings.hooks.preProcess.length > 0) preProcess(page, template);
    const promised = promisedNames(params);
    if (promised.length > 0) refuseParam(promised[0] as string, params);
    const { schema } = page.options;
    const ready = schema ? validated(page, schema, params) : params;
    return renderReady(page, template, ready, scope) as string;
  } catch (thrown) {
    throw failureOfPage(thrown, page);
  }
}

/** Inside an async render, even a synchronous call can wait, by leaving a marker in its text. */
function renderInAsync(page: Page, template: Template, params: Params, scope: Scope): string {
  const { pending } = scope;
  if (!pending?.isOpen) return renderSync(page, template, params, { ...scope, pending: undefined });
  const own = pending.inner();
  const lifetime = page.options.signal && !scope.signal ? undefined : scope.lifetime;
  try {
    const output = renderSoon(page, template, { ...scope, pending: own, lifetime }, false);
    if (typeof output === 'string') return pending.adopt(own, output);
    const parts = output.then((text) => own.close(text));
    return pending.defer(page.entry.source.file ?? 'string', parts);
  } catch (thrown) {
    throw failureOfPage(thrown, page);
  }
}

/** Renders at once. Only a render inside another has a `scope` to begin with. */
export function renderNow(page: Page, template: Template, params: Params, scope?: Scope): string {
  if (scope?.pending) return renderInAsync(page, template, params, scope);
  return renderSync(page, template, params, scope);
}
