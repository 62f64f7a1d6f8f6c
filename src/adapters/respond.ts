import type { ServerResponse } from 'node:http';
import { ConfigError } from '../core/errors.js';
import { excuseRejections } from '../core/render/params.js';
import type { Templates } from '../core/templates.js';
import type { LoadOptions } from '../core/types.js';

/** A template's name, or load options. With `stream`, the page is sent as its parts get ready. */
export type View = string | (LoadOptions & { stream?: boolean });

export interface RequestData {
  app: unknown;
  locals: object;
  signal?: AbortSignal;
}

export const HTML_TYPE = 'text/html; charset=utf-8';

export function checkTemplates(templates: Templates): void {
  if (typeof templates?.load === 'function') return;
  throw new ConfigError('', 'An adapter needs the result of createTemplates()');
}

/** A signal that is aborted if the client leaves before the response has been sent. */
export function signalOf(response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  const abortIfUnsent = (): void => {
    if (!response.writableFinished) controller.abort(new Error('The client has gone'));
  };
  if (response.destroyed) abortIfUnsent();
  else response.once('close', abortIfUnsent);
  return controller.signal;
}

function loadOptions(view: View, params: unknown, request: RequestData): LoadOptions {
  for (const given of [params, request.locals]) excuseRejections(given);
  if (typeof view === 'string') return { ...request, file: view };
  const { stream, ...options } = view;
  return { ...request, ...options, locals: { ...request.locals, ...options.locals } };
}

/** Waits for the first chunk, so that a page that fails at once can still get an error page. */
async function started(stream: ReadableStream<Uint8Array>): Promise<ReadableStream<Uint8Array>> {
  const reader = stream.getReader();
  let first: Awaited<ReturnType<typeof reader.read>> | undefined = await reader.read();
  return new ReadableStream(
    {
      async pull(controller): Promise<void> {
        const { done, value } = first ?? (await reader.read());
        first = undefined;
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: (reason): Promise<void> => reader.cancel(reason),
    },
    { highWaterMark: 0 },
  );
}

export async function renderText(
  templates: Templates,
  view: View,
  params: object | undefined,
  request: RequestData,
): Promise<string> {
  return templates.load(loadOptions(view, params, request)).outputAsync(params);
}

/** The body of a response: the whole page or, if the view asks for that, a stream of it. */
export async function renderBody(
  templates: Templates,
  view: View,
  params: object | undefined,
  request: RequestData,
): Promise<string | ReadableStream<Uint8Array>> {
  if (typeof view === 'string' || !view.stream) return renderText(templates, view, params, request);
  return started(templates.load(loadOptions(view, params, request)).stream(params));
}
