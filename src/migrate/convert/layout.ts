import type { Position } from '../../compiler/tree.js';
import type { Step } from '../portable/form.js';
import { breakBefore, lineStartOf } from '../portable/margins.js';
import { mapStep, partsOf } from '../portable/traverse.js';

/** The white space that the old engine trimmed around a text. Nothing if the source does not have it as text. */
function trimmedAround({
  at: { source, offset },
  text,
}: Step & { kind: 'text' }): [string, string] | undefined {
  const whole = source.text;
  let start = offset;
  while (!whole.startsWith(text, start) && /\s/.test(whole.charAt(start))) start++;
  if (!whole.startsWith(text, start)) return undefined;
  let [from, to] = [start, start + text.length];
  while (/\s/.test(whole.charAt(from - 1))) from--;
  while (/\s/.test(whole.charAt(to))) to++;
  return [whole.slice(from, start), whole.slice(start + text.length, to)];
}

/** Where a step starts: `a IF b` has the place of its IF. */
function startOf(step: Step): Position {
  const first = step.kind === 'include' ? undefined : partsOf(step).bodies[0]?.[0];
  const inner = first?.at.source === step.at.source && first.kind !== 'define' && startOf(first);
  return inner && inner.offset < step.at.offset ? inner : step.at;
}

/** Adds the line breaks and indentation that the source has between its tags, and never printed. */
class Layout {
  /** Where the line of the last step starts. Nothing after a text, which has its own white space. */
  private line: number | undefined;
  private breaks = 0;

  constructor(start: Position | undefined) {
    this.line = start && lineStartOf(start);
  }

  body(steps: readonly Step[], opener: Position | undefined): Step[] {
    const { breaks } = this;
    const spaced = steps.flatMap((step) => this.step(step));
    const isOpen = opener && this.line !== undefined && this.breaks > breaks;
    if (isOpen) spaced.push({ kind: 'space', at: opener, text: breakBefore(opener) });
    this.line = opener && lineStartOf(opener);
    return spaced;
  }

  private step(step: Step): Step[] {
    const space = (text: string): Step[] => {
      if (text.includes('\n')) this.breaks++;
      return text === '' ? [] : [{ kind: 'space', at: step.at, text }];
    };
    const around = step.kind === 'text' && trimmedAround(step);
    if (around) {
      this.line = undefined;
      return [...space(around[0]), step, ...space(around[1])];
    }
    const start = startOf(step);
    const line = lineStartOf(start);
    const before = space(this.line !== undefined && this.line !== line ? breakBefore(start) : '');
    this.line = line;
    if (step.kind === 'include') return [...before, step];
    return [
      ...before,
      mapStep(
        step,
        (value) => value,
        (body) => this.body(body, start),
      ),
    ];
  }
}

/** `opener` is where the block starts, for the steps of one. */
export function withSpaces(steps: readonly Step[], opener?: Position): Step[] {
  const spaced = new Layout(opener).body(steps, opener);
  const last = spaced.at(-1);
  const endsInTag = !opener && last && last.kind !== 'text' && last.kind !== 'space';
  const isTrimmed = endsInTag && last.at.source.text.endsWith('\n');
  return isTrimmed ? [...spaced, { kind: 'space', at: last.at, text: '\n' }] : spaced;
}
