import type { View } from '../portable/dialect.js';
import type { Step } from '../portable/form.js';
import { allSteps, includedBy } from '../portable/traverse.js';
import { losesIndentation } from '../proof/verify.js';
import type { Unit, Units } from '../read/unit.js';

const MOST_NAMED = 5;
const ENTITY_NOTE =
  "This value is escaped inside <script> or <style>, where entities are not read. The engines differ in which of ' / = \\ ` they write as entities, so check it";
const INDENTATION_NOTE =
  'The lines of an included file are no longer indented by the place of its include. Outside <pre> and <textarea> that is the same HTML, so the proof allows for it';

/** Whether a place lies in an element whose text is not HTML. */
function isInScript({ at: { source, offset } }: Step): boolean {
  const before = source.text.slice(0, offset);
  const last = [...before.matchAll(/<(\/?)(?:script|style)\b[^>]*>/gi)].at(-1);
  return (
    last !== undefined &&
    last[1] === '' &&
    !/type=["']?text\/(?:html|[\w-]*template)/i.test(last[0])
  );
}

function isEscaped(step: Step): boolean {
  if (step.kind !== 'print') return false;
  return step.escape || (step.value.kind === 'call' && step.value.syntax === 'markup');
}

/** Notes on their lines what the proof allows for, and what it cannot know. */
export function noteKnownDifferences(units: Units): void {
  for (const unit of units.values()) {
    const owner = units.get(unit.part?.origin.file) ?? unit;
    const hasScripts = /<(?:script|style)\b/i.test(unit.source.text);
    for (const step of allSteps(unit.steps ?? [])) {
      if (
        hasScripts &&
        step.at.source.file === unit.source.file &&
        isEscaped(step) &&
        isInScript(step)
      )
        unit.note(ENTITY_NOTE, step.at);
      if (step.kind !== 'include' || !step.computed || (unit.part?.at === undefined && unit.part))
        continue;
      const others = includedBy(step).flatMap(({ file }) => units.get(file)?.report ?? []);
      const doubtful = others.filter(({ status }) => status !== 'verified').map(({ file }) => file);
      const more = doubtful.length > MOST_NAMED ? ` and ${doubtful.length - MOST_NAMED} more` : '';
      if (doubtful.length > 0)
        unit.note(
          `This name is computed, and may mean a file that is not verified: ${doubtful.slice(0, MOST_NAMED).join(', ')}${more}`,
          step.at,
        );
    }
    // A block has no entry of its own among the files.
    if (owner !== unit)
      for (const note of unit.report.notes) if (!note.startsWith('It ')) owner.note(note);
  }
}

/** What holds for the whole tree. */
export function notesOn(units: readonly Unit[], view: View | undefined): string[] {
  const rules =
    view &&
    `The new templates rely on viewOf of helpers.mjs, which the new config applies to the params, for these rules: ${view.rules.join('; ')}. If your data needs none of them, you can delete it`;
  return [...(rules ? [rules] : []), ...(units.some(losesIndentation) ? [INDENTATION_NOTE] : [])];
}
