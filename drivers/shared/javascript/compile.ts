import {
  type IncludeReference,
  isBuiltInHelper,
  type Place,
  type Source,
} from '../../../src/core/driver-kit.js';
import type { Body } from './body.js';
import { Edits } from './edits.js';
import { GUARDS, guardPromises } from './guard-promises.js';
import { guards } from './guards.js';
import { FRAME, isEngineName, type Language } from './language.js';
import { PlaceMarker } from './mark-places.js';
import { CallRewriter } from './rewrite-calls.js';
import { FINDER, NameRewriter, PLAIN } from './rewrite-names.js';
import type { Script } from './script.js';
import { contains, isFunction, memberName, type Span } from './tree.js';

/** What the functions that find a callee need of a `Frame`. */
interface Caller {
  bound<Value>(value: Value): Value;
  callee(name: string): unknown;
}

/** A template, compiled. */
export interface Linked {
  readonly source: Source;
  readonly language: Language;
  readonly code: string;
  readonly main: (this: unknown, frame: Caller, options?: unknown) => unknown;
  readonly places: readonly Place[];
  readonly includes: IncludeReference[];
  readonly meanings: ReadonlyMap<string, string>;
  /** Its first `await`, if `main` is an async function. */
  readonly awaitsAt: Place | undefined;
  /** Whether some of its code may run later, when another render is the current one. */
  readonly resumes: boolean;
  /** Makes a function of the template show its source as it was written. Gives the value back. */
  restoreSource(value: unknown): unknown;
}

function mayResume({ visits }: Script, span: Span): boolean {
  return visits.some(({ node }) => {
    const isAsync = isFunction(node) && Reflect.get(node, 'async');
    const isLater = isAsync || /^(then|catch|finally)$/.test(memberName(node) ?? '');
    return isLater && contains(span, node);
  });
}

/** A template may print one of its functions into a `<script>`. */
function sourceRestorer(script: Script, edits: Edits): Linked['restoreSource'] {
  const { code } = script;
  const spans = script.visits
    .filter(({ node }) => isFunction(node) || node.type.startsWith('Class'))
    .map(({ node: { start, end } }) => ({ start, end }));
  if (spans.length === 0) return (value) => value;
  let written: Map<string, string> | undefined;
  return (value) => {
    if (typeof value !== 'function' || Object.hasOwn(value, 'toString')) return value;
    written ??= new Map(spans.map((span) => [edits.apply(span), code.slice(span.start, span.end)]));
    const text = written.get(Function.prototype.toString.call(value));
    if (text) Reflect.defineProperty(value, 'toString', { value: () => text, writable: true });
    return value;
  };
}

/** No param hides a helper that is called, so the helper is looked up once. */
function finderOf({ helpers }: Language, name: string): (frame: Caller) => unknown {
  const helper = helpers[name];
  if (helper && !isBuiltInHelper(helper)) return (frame) => frame.bound(helper);
  return (frame) => frame.callee(name);
}

/** `edit` adds an engine's own edits, and `parameters` are those of the function after the frame. */
export function link(
  body: Body,
  language: Language,
  edit?: (script: Script, edits: Edits) => void,
  parameters: readonly string[] = [],
): Linked {
  const { source, span } = body;
  const script = body.read(language.acorn);
  const edits = new Edits(script.code);
  const names = new NameRewriter(script, edits, body, language);
  const calls = new CallRewriter(script, edits, body, language, names);
  const marker = new PlaceMarker(script, edits, body, language.output);
  // Each edit goes around those before it.
  marker.restoreAfterCalls();
  names.rewrite();
  calls.rewrite();
  guardPromises(script, edits, {
    span,
    isEngineName: (name) => isEngineName(language, name),
    isSettled: (node) => names.isData(node),
    takesPromises: (callee) => calls.takesPromises(callee),
    readingOf: (node) => names.readingOf(node),
  });
  edit?.(script, edits);
  marker.mark();
  marker.checkSizes();
  names.expandShorthands();

  const { firstAwait } = script;
  const head = `${firstAwait ? 'async ' : ''}function (${[FRAME, ...parameters].join(', ')})`;
  const code = `${edits.declarations}return ${head} {${edits.apply()}\n};`;
  const restoreSource = sourceRestorer(script, edits);
  const text = (value: unknown, user: string): unknown => guards.text(restoreSource(value), user);
  const make = language.host.makeFunction([GUARDS, PLAIN, FINDER], code) as (
    ...parts: unknown[]
  ) => Linked['main'];
  return {
    source,
    language,
    code,
    main: make({ ...guards, text }, {}, finderOf.bind(undefined, language)),
    places: marker.places,
    includes: calls.includes,
    meanings: edits.meanings,
    awaitsAt: firstAwait && body.placeOf(firstAwait.start),
    resumes: firstAwait !== undefined || mayResume(script, span),
    restoreSource,
  };
}
