import { outermostCaller } from './scope.js';
import { RenderError } from '../errors.js';
import { checkOutputSize, failureOfPage, renderAwaiting } from './output.js';
import { joinParts, type Part, Pending } from './pending.js';
import { pageOf, type Template } from './loaded-template.js';

function abortError(signal: AbortSignal): RenderError {
  return new RenderError('The render was aborted', { cause: signal.reason });
}

/** Settles as `work` does, or fails at once when the signal is aborted. */
function unlessAborted<Value>(work: Promise<Value>, signal?: AbortSignal): Promise<Value> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(abortError(signal));
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

function signalOf(template: Template): AbortSignal | undefined {
  const page = pageOf(template);
  return page.signal ?? page.caller?.signal;
}

/** Renders the page and starts its components. */
async function start(template: Template, signal: AbortSignal | undefined): Promise<Part[]> {
  const page = pageOf(template);
  if (signal?.aborted) throw abortError(signal);
  const pending = page.caller?.pending?.inner() ?? new Pending();
  const caller = { ...(page.caller ?? outermostCaller()), signal, pending };
  return pending.close(await renderAwaiting(template, caller));
}

export async function renderToPromise(template: Template): Promise<string> {
  const page = pageOf(template);
  try {
    // The signal of a render around this one is that render's to watch.
    const text = await unlessAborted(
      start(template, signalOf(template)).then(joinParts),
      page.signal,
    );
    checkOutputSize(page, text.length);
    return text;
  } catch (thrown) {
    throw failureOfPage(thrown, page);
  }
}

async function* inOrder(parts: Promise<Part[]>, signal: AbortSignal): AsyncGenerator<string> {
  for (const part of await unlessAborted(parts, signal)) {
    if (typeof part !== 'string') yield* inOrder(part, signal);
    else if (part !== '') yield part;
  }
}

export function renderToStream(template: Template): ReadableStream<Uint8Array> {
  const ending = new AbortController();
  const given = signalOf(template);
  const signal = given ? AbortSignal.any([given, ending.signal]) : ending.signal;
  const parts = start(template, signal);
  parts.catch(() => {});
  const chunks = inOrder(parts, signal);
  const encoder = new TextEncoder();
  let size = 0;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller): Promise<void> {
        try {
          const { done, value } = await chunks.next();
          if (done) return controller.close();
          size += value.length;
          checkOutputSize(pageOf(template), size);
          controller.enqueue(encoder.encode(value));
        } catch (thrown) {
          // Components that are still running have no page to go into.
          ending.abort(thrown);
          throw failureOfPage(thrown, pageOf(template));
        }
      },
      cancel: (reason): void => ending.abort(reason),
    },
    // Without read-ahead, a failure cannot discard a chunk that the reader has not had yet.
    { highWaterMark: 0 },
  );
}
