type Bytes = ReadableStream<Uint8Array>;

function nextTimer(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/**
 * Gives the server time to send what came before a failure. Hono's server for Node also reads
 * ahead until its own first timer, and takes a failure in that time for the end of the page.
 */
async function afterSending(): Promise<void> {
  await nextTimer();
  await nextTimer();
}

/** Waits for the first chunk, so that a page that fails at once can still get an error page. */
export async function started(
  stream: Bytes,
  onFailure?: (error: Error) => Promise<void>,
): Promise<Bytes> {
  const reader = stream.getReader();
  let first: Awaited<ReturnType<typeof reader.read>> | undefined = await reader.read();
  const failLater = async (error: Error): Promise<never> => {
    await afterSending();
    await onFailure?.(error);
    throw error;
  };
  return new ReadableStream(
    {
      async pull(controller): Promise<void> {
        const { done, value } = first ?? (await reader.read().catch(failLater));
        first = undefined;
        if (done) controller.close();
        else controller.enqueue(value);
      },
      // It rejects if the page has failed meanwhile, which then concerns nobody.
      cancel: (reason): Promise<void> => reader.cancel(reason).catch(() => {}),
    },
    { highWaterMark: 0 },
  );
}
