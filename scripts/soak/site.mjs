import { setImmediate as nextTurn } from 'node:timers/promises';
import { createTemplates } from 'anytemplate';

const MANY = 15;
const sources = {
  plain: 'Hello {{name}}',
  waits: `<h1>${'{{embed "waits"}}'.repeat(MANY)}</h1>`,
  throws: '<h1>{{embed "hangs"}}{{embed "throws"}}</h1>',
  rejects: '<h1>{{embed "rejects"}}{{embed "hangs"}}</h1>',
  rejectsBehind: '<h1>{{embed "hangs"}}{{embed "rejects"}}</h1>',
  hangs: '<h1>{{embed "hangs"}}</h1>',
  ignoresSignal: '<h1>{{embed "ignoresSignal"}}</h1>',
};

async function rejected() {
  await nextTurn();
  throw new Error('Failed on purpose');
}

function casesFor(stream) {
  const late = stream ? 'cut short' : '599 ComponentError';
  return [
    { file: 'plain', expected: '201 Hello Ada' },
    { file: 'plain', local: rejected, expected: '201 Hello Ada' },
    { file: 'plain', param: rejected, expected: '599 RenderError' },
    { file: 'waits', expected: `201 <h1>${'.'.repeat(MANY)}</h1>` },
    { file: 'absent on purpose', local: rejected, expected: '599 TemplateNotFoundError' },
    { file: 'throws', expected: '599 ComponentError' },
    { file: 'rejects', expected: late },
    { file: 'rejectsBehind', expected: late },
    { file: 'hangs', leaves: 'destroy', expected: 'left' },
    { file: 'hangs', leaves: 'resetAndDestroy', expected: 'left' },
    { file: 'ignoresSignal', leaves: 'destroy', expected: 'left' },
  ].map((one, index) => ({
    ...one,
    stream,
    name: `case ${index}, ${one.file}, stream: ${stream}`,
  }));
}

/** The kinds of request, each with what its client must see. */
export const CASES = [...casesFor(false), ...casesFor(true)];

/** The templates and the route for all cases, with a count of what they have not let go of. */
export class Site {
  /** Hanging components, which keep their request as a pool of connections would. */
  running = new Set();
  /** The requests whose params have not been collected. */
  kept = 0;
  #collected = new FinalizationRegistry(() => this.kept--);
  /** For each request whose client waits to leave, how to tell it that the page has started. */
  #waiting = new Map();
  #lastId = 0;

  templates = createTemplates({
    type: 'handlebars',
    sources,
    reload: false,
    components: {
      waits: ({ signal }) => nextTurn('.', { signal }),
      throws() {
        throw new Error('Thrown on purpose');
      },
      rejects: rejected,
      hangs: (context) => this.#hang(context),
      ignoresSignal: (context) => new Promise(() => this.#announce(context)),
    },
  });

  route = (query, locals) => {
    const { file, stream, local, param } = CASES[query.case];
    const visit = { id: Number(query.id) };
    this.kept++;
    this.#collected.register(visit);
    locals.unread = local?.();
    return [
      { file, stream },
      { name: param?.() ?? 'Ada', visit },
    ];
  };

  /** The path of a new request and, if its client is to leave, a promise of the moment. */
  visit(index) {
    const id = ++this.#lastId;
    const path = `/?case=${index}&id=${id}`;
    if (!CASES[index].leaves) return { path };
    return { path, hasStarted: new Promise((resolve) => this.#waiting.set(id, resolve)) };
  }

  /** Some clients leave before the first chunk is sent, and some after. */
  #announce({ containing }) {
    const { id } = containing.param('visit');
    const tell = this.#waiting.get(id);
    this.#waiting.delete(id);
    if (id % 3 === 0) setTimeout(() => tell?.(), 2);
    else tell?.();
  }

  #hang(context) {
    const { signal } = context;
    this.#announce(context);
    return new Promise((_resolve, reject) => {
      signal.throwIfAborted();
      this.running.add(context);
      signal.addEventListener('abort', () => {
        this.running.delete(context);
        reject(signal.reason);
      });
    });
  }
}
