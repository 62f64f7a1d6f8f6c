import { asTemplateError, limitError } from '../failures.js';
import type { LayoutChooser } from '../lookup/template-finder.js';
import { safe } from '../safe.js';
import type { Params } from '../template.js';
import type { Page } from './page.js';
import { assignParams, setParam } from './params.js';
import { holdsPending, joinParts } from './pending.js';
import { Render } from './render.js';
import { isForComponent, type Scope } from './scope.js';

/** A text that is ready, or that an engine is still waiting for. */
export type Soon = string | Promise<string>;

/** The layouts that are still to go around a text, innermost first. */
export interface Wrapping {
  readonly names: readonly string[];
  readonly chosenBy: LayoutChooser;
}

/** What a component renders gets only the layouts that its own load names. */
export function wrappingOf(page: Page, scope: Scope | undefined): Wrapping | undefined {
  const { wrapping } = page.settings;
  return page.wrapping ?? (wrapping && !isForComponent(scope) ? wrapping : undefined);
}

/** Applies `change` to a text now or, if components in it are still running, once they end. */
export function whenWhole(text: string, render: Render, change: (text: string) => string): string {
  const { pending } = render.scope;
  if (!pending || !holdsPending(text)) return change(text);
  const whole = joinParts(pending.split(text)).then((joined) => [change(joined)]);
  return pending.defer(render.page.entry.source.file ?? 'string', whole);
}

function finished(text: string, render: Render): string {
  const { compiled, source } = render.page.entry;
  return whenWhole(text, render, (whole) => {
    try {
      return compiled.finish?.(whole) ?? whole;
    } catch (thrown) {
      throw asTemplateError(thrown, { source });
    }
  });
}

function layoutParams(body: string, { params, scope }: Render): Params {
  const copy = assignParams({}, params);
  setParam(copy, 'body', safe(body));
  const { slots } = scope;
  if (!slots.isEmpty || !Object.hasOwn(params, 'slots')) setParam(copy, 'slots', slots.values);
  return copy;
}

function wrap(body: string, inner: Render, { names, chosenBy }: Wrapping, depth: number): Soon {
  const { page, template, scope } = inner;
  const name = names[0] as string;
  const fail = (thrown: unknown): never => {
    throw asTemplateError(thrown, { source: page.entry.source }).addStep('layout', name);
  };
  const { limits } = page.settings;
  try {
    if (depth >= limits.includeDepth) throw limitError('includeDepth', limits);
    const entry = page.cache.openLayout(name, chosenBy, page.entry.driver);
    // The layout is free to leave the body out.
    scope.pending?.split(body);
    const frame: Page = { ...page, entry, wrapping: undefined, asLayout: name };
    const render = new Render(frame, template, layoutParams(body, inner), scope, true);
    const rest = names.length > 1 ? { names: names.slice(1), chosenBy } : undefined;
    const text = renderWrapped(render, rest, depth + 1);
    return typeof text === 'string' ? text : text.catch(fail);
  } catch (thrown) {
    return fail(thrown);
  }
}

function wrapped(output: string, render: Render, given: Wrapping | undefined, depth: number): Soon {
  const { page, chosenLayouts } = render;
  const text = page.entry.compiled.finish ? finished(output, render) : output;
  // The layout that a load names goes before the page's own choice, and that before the config's.
  const isOwn = chosenLayouts !== undefined && page.wrapping === undefined;
  const wrapping: Wrapping | undefined = isOwn
    ? { names: chosenLayouts, chosenBy: 'template' }
    : given;
  if (wrapping && wrapping.names.length > 0) return wrap(text, render, wrapping, depth);
  if (depth > 0 && !render.scope.isComponent) render.scope.slots.isRead = true;
  return text;
}

/** Renders a template, and then the layouts that it or `wrapping` names. */
export function renderWrapped(render: Render, wrapping: Wrapping | undefined, depth = 0): Soon {
  const output = render.runSoon();
  if (typeof output === 'string') return wrapped(output, render, wrapping, depth);
  return output.then((text) => wrapped(text, render, wrapping, depth));
}
