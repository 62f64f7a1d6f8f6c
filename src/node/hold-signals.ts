const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs synchronous work to its end. A signal that would stop the process does so afterwards. */
export function holdingSignals(work: () => void): void {
  const held = SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  const release = (): void => {
    for (const signal of held) process.off(signal, passOn);
  };
  const passOn = (signal: NodeJS.Signals): void => {
    release();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  for (const signal of held) process.on(signal, passOn);
  try {
    work();
  } finally {
    // Listeners hear of a signal only in the next whole turn of the event loop.
    setImmediate(() => setImmediate(release));
  }
}
