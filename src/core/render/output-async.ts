import { limitError } from '../failures.js';
import type { Template } from '../template.js';
import { abortError, Lifetime } from './lifetime.js';
import { renderSoon } from './output.js';
import { failureOfPage, type Page } from './page.js';
import { excuse } from './params.js';
import { joinParts, type Part, Pending } from './pending.js';
import { outermostScope } from './scope.js';

function checkSize({ settings: { limits } }: Page, size: number): void {
  if (size > limits.outputSize) throw limitError('outputSize', limits);
}

function lifetimeOf({ options, loadedIn }: Page): Lifetime {
  const inherited = loadedIn?.lifetime ? undefined : loadedIn?.signal;
  return new Lifetime(options.signal ?? inherited, loadedIn?.lifetime);
}

/** Renders the page and starts its components. Gives text if there is nothing to wait for. */
function start(page: Page, template: Template, lifetime: Lifetime): Part {
  const { loadedIn, options } = page;
  const signal = options.signal ?? loadedIn?.signal;
  if (typeof signal === 'object' && signal.aborted) throw abortError(signal.reason);
  const pending = new Pending(loadedIn?.pending);
  const scope = loadedIn
    ? { ...loadedIn, signal, pending, lifetime }
    : outermostScope(page.loader, signal, pending, lifetime);
  const output = renderSoon(page, template, scope, true);
  if (typeof output !== 'string') return output.then((text) => pending.close(text));
  const parts = pending.close(output);
  return parts.length === 1 ? output : Promise.resolve(parts);
}

/** Tells the host of a render that waits, and that no component's context has started. */
function watched<Value>(page: Page, whole: Promise<Value>): Promise<Value> {
  if (!page.loadedIn) page.settings.host.trail?.watch(whole);
  return whole;
}

export async function renderToPromise(page: Page, template: Template): Promise<string> {
  const lifetime = lifetimeOf(page);
  try {
    const first = start(page, template, lifetime);
    const isReady = typeof first === 'string';
    const text = isReady ? first : await watched(page, lifetime.until(first.then(joinParts)));
    checkSize(page, text.length);
    lifetime.end();
    return text;
  } catch (thrown) {
    lifetime.abort(thrown);
    throw failureOfPage(thrown, page);
  }
}

/** What is ready goes out first, but nothing is waited for once any part of the `whole` has failed. */
async function* inOrder(
  parts: Promise<Part[]>,
  whole: Promise<void>,
  lifetime: Lifetime,
): AsyncGenerator<string> {
  for (const part of await lifetime.race(Promise.race([parts, whole.then(() => parts)]))) {
    if (typeof part !== 'string') yield* inOrder(part, whole, lifetime);
    else if (part !== '') yield part;
  }
}

/** Fulfilled once every part has come, and rejected if one fails. */
async function allOf(part: Part): Promise<void> {
  if (typeof part !== 'string') await Promise.all((await part).map(allOf));
}

export function renderToStream(page: Page, template: Template): ReadableStream<Uint8Array> {
  const lifetime = lifetimeOf(page);
  const begin = async (): Promise<Part[]> => [start(page, template, lifetime)];
  const parts = excuse(begin());
  // The render ends when its parts do, whether or not the stream is read.
  const whole = allOf(parts);
  whole.then(
    () => lifetime.end(),
    (thrown) => lifetime.abort(thrown),
  );
  const chunks = inOrder(parts, whole, lifetime);
  const encoder = new TextEncoder();
  let size = 0;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller): Promise<void> {
        try {
          const { signal } = page.options;
          if (typeof signal === 'object' && signal.aborted) throw abortError(signal.reason);
          const { done, value } = await chunks.next();
          if (done) return controller.close();
          size += value.length;
          checkSize(page, size);
          controller.enqueue(encoder.encode(value));
        } catch (thrown) {
          lifetime.abort(thrown);
          throw failureOfPage(thrown, page);
        }
      },
      cancel: (reason): void => lifetime.abort(reason),
    },
    // Without read-ahead, a failure cannot discard a chunk that the reader has not had yet.
    { highWaterMark: 0 },
  );
}
