import { RenderError } from '../errors.js';
import { limitError } from '../failures.js';
import type { Template } from '../template.js';
import { renderAwaiting } from './output.js';
import { failureOfPage, type Page } from './page.js';
import { joinParts, type Part, Pending } from './pending.js';
import { outermostScope } from './scope.js';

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

function signalOf({ options, loadedIn }: Page): AbortSignal | undefined {
  return options.signal ?? loadedIn?.signal;
}

function checkOutputSize({ settings: { limits } }: Page, size: number): void {
  if (size > limits.outputSize) throw limitError('outputSize', limits);
}

/** Renders the page and starts its components. */
async function start(
  page: Page,
  template: Template,
  signal: AbortSignal | undefined,
): Promise<Part[]> {
  if (signal?.aborted) throw abortError(signal);
  const pending = page.loadedIn?.pending?.inner() ?? new Pending();
  const scope = { ...(page.loadedIn ?? outermostScope(page.loader)), signal, pending };
  return pending.close(await renderAwaiting(page, template, scope));
}

export async function renderToPromise(page: Page, template: Template): Promise<string> {
  try {
    // The signal of a render around this one is that render's to watch.
    const text = await unlessAborted(
      start(page, template, signalOf(page)).then(joinParts),
      page.options.signal,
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

export function renderToStream(page: Page, template: Template): ReadableStream<Uint8Array> {
  const ending = new AbortController();
  const given = signalOf(page);
  const signal = given ? AbortSignal.any([given, ending.signal]) : ending.signal;
  const parts = start(page, template, signal);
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
          checkOutputSize(page, size);
          controller.enqueue(encoder.encode(value));
        } catch (thrown) {
          // Components that are still running have no page to go into.
          ending.abort(thrown);
          throw failureOfPage(thrown, page);
        }
      },
      cancel: (reason): void => ending.abort(reason),
    },
    // Without read-ahead, a failure cannot discard a chunk that the reader has not had yet.
    { highWaterMark: 0 },
  );
}
