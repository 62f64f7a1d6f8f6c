// The client's end of a response on Node. Hono uses this too, so it imports nothing of Node.

/** What is used of a response of `node:http` or `node:http2`. */
export interface NodeResponse {
  readonly destroyed: boolean;
  readonly writableEnded: boolean;
  readonly writableFinished: boolean;
  readonly chunkedEncoding?: boolean;
  /** Only in HTTP/2. */
  readonly stream?: { readonly destroyed: boolean };
  readonly socket: { resetAndDestroy(): unknown } | null;
  once(event: 'close', listener: () => void): unknown;
  destroy(error?: Error): unknown;
}

/** The code of Node's error for a stream that is closed before its end. */
export const PREMATURE_CLOSE = 'ERR_STREAM_PREMATURE_CLOSE';

/** The reason of a signal. Its code is the one that Express's `sendFile` gives in this case. */
class ClientLeft extends Error {
  readonly code = 'ECONNABORTED';

  constructor() {
    super('The client has gone');
  }
}

/** Whether a render has failed only because nobody is waiting for it. */
export function isClientLeft(error: unknown): boolean {
  return (error as Error | undefined)?.cause instanceof ClientLeft;
}

export function isClosed(response: NodeResponse): boolean {
  return (response.stream ?? response).destroyed;
}

/** One serves all renders of a response, as Node warns of more than ten listeners. */
const signals = new WeakMap<NodeResponse, AbortSignal>();

/** A signal that is aborted if the client leaves before the response has been sent. */
export function signalOf(response: NodeResponse): AbortSignal {
  const known = signals.get(response);
  if (known) return known;
  const controller = new AbortController();
  const abortIfUnsent = (): void => {
    const isSent = response.stream ? response.writableEnded : response.writableFinished;
    if (!isSent) controller.abort(new ClientLeft());
  };
  if (isClosed(response)) abortIfUnsent();
  else response.once('close', abortIfUnsent);
  signals.set(response, controller.signal);
  return controller.signal;
}

/** Ends a response so that the client cannot take it for a whole one. */
export function cutShort(response: NodeResponse, error: Error): void {
  if (response.writableEnded) return;
  // Without an error, HTTP/2 resets the stream with the code for success.
  if (response.stream) {
    response.destroy(error);
    return;
  }
  try {
    // In HTTP/1.0, which proxies still speak, a connection that closes is the end of the page.
    if (!response.chunkedEncoding) response.socket?.resetAndDestroy();
  } catch {
    // Only a plain TCP socket can be reset.
  }
  response.destroy();
}
