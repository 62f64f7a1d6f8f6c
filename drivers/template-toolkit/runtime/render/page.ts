import { asTemplateError } from '../../../../src/core/driver-kit.js';
import { listed } from '../../options/schema.js';
import { handlerFor } from '../values/exception.js';
import { isCatchable } from './async-embeds.js';
import { Component } from './component.js';
import { exceptionOf, outputOf } from './failures.js';
import type { Render } from './render.js';
import type { Document } from './setup.js';

/** What takes the place of a page that failed: its output up to a STOP, or the ERROR template. */
function recover(render: Render, thrown: unknown): string {
  const error = asTemplateError(thrown);
  if (!isCatchable(error)) throw error;
  const exception = exceptionOf(error);
  if (exception.type === 'stop') return outputOf(error);
  const { ERRORS, ERROR = ERRORS } = render.setup.options;
  const handler =
    typeof ERROR === 'object'
      ? ERROR[handlerFor(exception, Object.keys(ERROR)) ?? 'default']
      : ERROR;
  if (!handler) throw error;
  render.set('error', exception);
  return render.templates.process([handler]);
}

function processAll(render: Render, names: string | string[] | undefined): string {
  if (names === undefined) return '';
  const all = listed(names, render.setup.options.DELIMITER);
  return all.map((name) => render.templates.process([name])).join('');
}

/** A page, with the templates that the options put around it. They all share one scope. */
export function renderPage(render: Render, document: Document): string {
  const { templates } = render;
  const { PRE_PROCESS, PROCESS, WRAPPER, POST_PROCESS, DELIMITER } = render.setup.options;
  render.stash.set('template', new Component(render, undefined, document));
  const before = processAll(render, PRE_PROCESS);
  let page: string;
  try {
    page = PROCESS
      ? processAll(render, PROCESS)
      : templates.processFound({ name: undefined, document });
  } catch (thrown) {
    page = recover(render, thrown);
  }
  for (const name of listed(WRAPPER, DELIMITER).reverse()) {
    page = templates.process([name], { content: render.captured(page) });
  }
  return before + page + processAll(render, POST_PROCESS);
}
