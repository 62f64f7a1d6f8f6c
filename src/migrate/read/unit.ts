import { join, sep } from 'node:path';
import type { Position } from '../../compiler/tree.js';
import { lineAndColumn, type Source } from '../../core/source.js';
import type { Part, Step } from '../portable/form.js';
import type { FileReport } from '../types.js';
import type { OldTemplates } from './old-templates.js';
import type { Sample } from './samples.js';

/** One template on its way through a migration. */
export class Unit {
  readonly report: FileReport;
  source: Source;
  /** The portable form. Nothing if the file could not be read. */
  steps: readonly Step[] | undefined;
  /** The names that it read in any case, as they are spelled now. */
  anyCaseNames: readonly string[] = [];
  /** The files whose text is part of its own in the new tree. */
  readonly inlined = new Set<string | undefined>();
  /** Those of them that are there only in part, and so with only some of their branches. */
  readonly excerpted = new Set<string | undefined>();
  /** Its branches that only other files can reach, and that are proven with those. */
  provenElsewhere: readonly Position[] = [];
  /** The files that it still includes. */
  readonly included = new Set<Unit>();
  /** The variables that a part hands back to the files that include it. */
  readonly results = new Set<string>();
  samples: readonly Sample[] = [];
  readonly reasons: string[] = [];
  output = '';
  /** Writes a comment in the target's syntax. */
  asComment: (text: string) => string = () => '';

  constructor(
    readonly path: string,
    file: string,
    target: string,
    readonly old: OldTemplates,
    private readonly root: string,
    /** Nothing for a file of the old tree. */
    readonly part?: Part,
  ) {
    this.source = { file: path, text: '' };
    // Only the proof makes a file verified.
    this.report = { file, target, type: old.type, status: 'manual', notes: [] };
  }

  /** Whether something in it has to be done by hand. */
  get needsWork(): boolean {
    return this.reasons.length > 0;
  }

  note(text: string, at?: Position): string {
    const note = at ? `${this.describe(at)}: ${text}` : text;
    if (!this.report.notes.includes(note)) this.report.notes.push(note);
    return note;
  }

  manual(text: string, at?: Position): void {
    const reason = this.note(text, at);
    if (!this.reasons.includes(reason)) this.reasons.push(reason);
  }

  /** Every file that needs work says so in its new text, also if only the proof found that. */
  markOutput(): void {
    if (this.report.status !== 'manual' || this.output.includes('MANUAL: ')) return;
    this.output = this.asComment(`MANUAL: ${this.reasons.join('. ')}`) + this.output;
  }

  /** A path as it is written from the root of the old tree. */
  shortened(path: string): string {
    return path.replaceAll(join(this.root, sep), '');
  }

  private describe({ source, offset }: Position): string {
    const line = `line ${lineAndColumn(source, offset).line}`;
    return source.file === this.path ? line : `${line} of ${this.shortened(source.file ?? '')}`;
  }
}
