import { get } from 'node:http';

const PATIENCE = 10_000;

/**
 * What a client sees: the status and the page, `cut short`, `left` or `no answer`. With `moment`,
 * a promise, it leaves then: by `how`, a method of its socket.
 */
export function outcomeOf(target, moment, how) {
  return new Promise((resolve) => {
    const end = (outcome) => {
      clearTimeout(timer);
      resolve(outcome);
    };
    const leave = (outcome, method) => {
      end(outcome);
      request.socket?.[method]();
      request.destroy();
    };
    const timer = setTimeout(leave, PATIENCE, 'no answer', 'destroy');
    const request = get(target, (response) => {
      response.toArray().then(
        (chunks) => end(`${response.statusCode} ${Buffer.concat(chunks)}`),
        () => end('cut short'),
      );
    });
    request.on('error', () => end('cut short'));
    moment?.then(() => leave('left', how));
  });
}
