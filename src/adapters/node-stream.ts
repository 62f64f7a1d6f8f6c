import { Readable } from 'node:stream';
import { cutShort, isClosed, type NodeResponse } from './connection.js';

/**
 * A streamed page as the body of `response`. Frameworks and their versions differ in what they do
 * when either end breaks, so this does it for them: it stops the render once the response is
 * closed, and cuts the response short if the render fails. Only that failure is an `error` event.
 */
export function nodeStream(page: ReadableStream<Uint8Array>, response: NodeResponse): Readable {
  const reader = page.getReader();
  const fail = (error: Error): void => {
    if (body.destroyed) return;
    body.destroy(error);
    cutShort(response, error);
  };
  const body: Readable = new Readable({
    // Nothing is read ahead, so no failure comes before the first chunk has been taken.
    highWaterMark: 0,
    read(): void {
      reader.read().then(({ done, value }) => body.push(done ? null : value), fail);
    },
    destroy(error, done): void {
      reader.cancel(error).catch(() => {});
      done(error);
    },
  });
  if (isClosed(response)) body.destroy();
  else response.once('close', () => body.destroy());
  return body;
}
