import { type ChainStep, ComponentError, RenderError, type TemplateError } from '../errors.js';
import { SafeHtml } from '../safe.js';
import type { Place } from '../source.js';
import { excuse } from './params.js';

/*
 * Engines render synchronously. Where a component is still running, its embed prints a marker,
 * and the result is put in the marker's place afterwards.
 *
 * A marker is fragile on purpose, so that what a template does to it shows. Its letters and its
 * `<&` do not survive a change of case or an escape, which is an error. Its outer form feeds show
 * trimming and its line break shows indenting, both of which are then done to the result.
 */

/** A piece of a page: text, or more pieces to come. */
export type Part = string | Promise<Part[]>;

/** Where an embed tag is, which a failure that comes later cannot learn from the stack. */
export interface Origin {
  readonly place: Place;
  readonly type: string;
  readonly steps: readonly ChainStep[];
}

/** Gives a failure that comes after the render what it would have learnt on its way out. */
export function lateFailure(error: TemplateError, origin: Origin | undefined): TemplateError {
  if (!origin) return error;
  error.locate(origin.place).type ??= origin.type;
  for (const step of origin.steps) error.addStep(step.kind, step.name);
  return error;
}

interface Waiting {
  /** Nothing for a promise that was printed. */
  component: string | undefined;
  place: Place | undefined;
  parts: Promise<Part[]>;
  placed: boolean;
}

/** Random digits in every marker. They never reach an output, so no param can hold them. */
let secret: string | undefined;
/** Enough of them to tell a marker that has been cut short. */
let secretStart = '';
let lastId = 0;

function newSecret(): string {
  const numbers = crypto.getRandomValues(new Uint32Array(4));
  return Array.from(numbers, (number) => String(number).padStart(10, '0')).join('');
}

function markerPattern(): RegExp {
  return new RegExp(`(\f?)${secret}aZ<&(\\d+)\n([ \t]*);(\f?)`, 'g');
}

/** Whether a value is text in which the result of a component is still to come. */
export function holdsPending(value: unknown): boolean {
  if (secret === undefined) return false;
  const text = value instanceof SafeHtml || value instanceof String ? String(value) : value;
  return typeof text === 'string' && text.includes(secretStart);
}

const ADVICE = 'Print such an embed as it is, and do the rest inside the component';

/** Stops `user`, a filter or a helper, from working on a marker instead of a result. */
export function assertSettled(value: unknown, user: string): void {
  if (!holdsPending(value)) return;
  throw new RenderError(
    `${user} was given the embed of an async component, or a printed promise. ${ADVICE}`,
  );
}

/** As `assertSettled` for a test of truth, which text besides the markers is enough to decide. */
export function assertTestable(value: unknown, user: string): void {
  if (holdsPending(value) && String(value).replace(markerPattern(), '').length < 2)
    assertSettled(value, user);
}

export function strayMarkerError(): RenderError {
  return new RenderError(
    'Text with an unfinished embed was changed, or kept from another render. In a component, use fillAsync() for text that you keep or change',
  );
}

export async function joinParts(parts: Part[]): Promise<string> {
  const texts = parts.map((part) => (typeof part === 'string' ? part : part.then(joinParts)));
  let joined = '';
  for (const text of await Promise.all(texts)) joined += text;
  return joined;
}

function reshape(parts: Promise<Part[]>, [, opening, , indent, closing]: string[]): Part {
  if (opening && closing && !indent) return parts;
  const reshaped = parts.then(joinParts).then((whole) => {
    let text = whole.replaceAll('\n', `\n${indent}`);
    if (!opening) text = text.trimStart();
    if (!closing) text = text.trimEnd();
    return [text];
  });
  return excuse(reshaped);
}

/** The results that one page, or the output of one component, is waiting for. */
export class Pending {
  private waiting: Map<string, Waiting> | undefined;
  /** Once the text has been split, a new marker would have nowhere to go. */
  isOpen = true;

  constructor(private readonly outer?: Pending) {}

  get isEmpty(): boolean {
    return this.waiting === undefined;
  }

  /** For a part of the text that is finished at another time. */
  inner(): Pending {
    return new Pending(this);
  }

  /** Gives the marker to print in place of `parts`. */
  defer(component: string | undefined, parts: Promise<Part[]>, place?: Place): string {
    secret ??= newSecret();
    secretStart ||= secret.slice(0, 16);
    const id = String(++lastId);
    this.waiting ??= new Map();
    // A rejection is reported when its part is reached, which may be much later or never.
    this.waiting.set(id, { component, place, parts: excuse(parts), placed: false });
    return `\f${secret}aZ<&${id}\n;\f`;
  }

  /** Takes over a text that was rendered for an inner one. If that render fails, nothing waits. */
  adopt(inner: Pending, text: string): string {
    inner.isOpen = false;
    for (const [id, waiting] of inner.waiting ?? []) {
      this.waiting ??= new Map();
      this.waiting.set(id, waiting);
    }
    return text;
  }

  /** Cuts a text at its markers. */
  split(text: string): Part[] {
    if (!holdsPending(text)) return [text];
    const parts: Part[] = [];
    let start = 0;
    for (const match of text.matchAll(markerPattern())) {
      const waiting = this.find(match[2] ?? '');
      if (!waiting) continue;
      waiting.placed = true;
      parts.push(text.slice(start, match.index), reshape(waiting.parts, match));
      start = match.index + match[0].length;
    }
    parts.push(text.slice(start));
    if (parts.some(holdsPending)) throw this.misplaced();
    return parts;
  }

  /** Cuts the finished text, which must have a place for every result. */
  close(text: string): Part[] {
    this.isOpen = false;
    const parts = this.split(text);
    for (const { placed } of this.waiting?.values() ?? []) if (!placed) throw this.misplaced();
    return parts;
  }

  private find(id: string): Waiting | undefined {
    return this.waiting?.get(id) ?? this.outer?.find(id);
  }

  private misplaced(): RenderError | ComponentError {
    const all = [...(this.waiting?.values() ?? [])];
    const lost = all.find(({ placed }) => !placed) ?? all[0];
    if (!lost) return strayMarkerError();
    const { component: name, place } = lost;
    if (name === undefined) {
      const reason = 'A printed promise was filtered, tested or left out before its value came';
      return new RenderError(`${reason}. Await it before the render`, { place });
    }
    return new ComponentError(
      name,
      `The embed of the async component "${name}" was filtered, tested or left out before its result came. ${ADVICE}`,
    );
  }
}
