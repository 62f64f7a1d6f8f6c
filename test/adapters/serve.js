import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { onTestFinished } from 'vitest';

/** Serves on loopback until the test ends, and gives the address. */
export async function serve(listener, create = createServer) {
  const server = create(await listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.closeAllConnections?.();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

export async function textAt(url) {
  return (await fetch(url)).text();
}

/** Starts a request that the test is going to give up. */
export function begin(url) {
  return request(url, { agent: false })
    .on('error', () => {})
    .end();
}

/** A component that never ends, with a promise of its signal. */
export function hanging() {
  let component;
  const signal = new Promise((resolve) => {
    component = (context) => new Promise(() => resolve(context.signal));
  });
  return { component, signal };
}
