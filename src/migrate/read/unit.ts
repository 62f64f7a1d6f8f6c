import { join, sep } from 'node:path';
import type { Position } from '../../compiler/tree.js';
import { lineAndColumn, type Source } from '../../core/source.js';
import type { Part, PortableTemplate, Step } from '../portable/form.js';
import type { FileReport } from '../types.js';
import type { OldTemplates } from './old-templates.js';
import type { Sample } from './samples.js';

/** By their absolute paths, or the made-up ones of parts. */
export type Units = ReadonlyMap<string | undefined, Unit>;

/** Something that keeps files from being verified. */
export interface Obstacle {
  /** The file that really holds it, and its line there. */
  readonly file: string;
  readonly line: number | undefined;
  readonly text: string;
}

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
  /** The variables that it hands back to the files that include it. */
  readonly results = new Set<string>();
  /** The variables that it takes from outside, and those that the files around it may have set. */
  readonly reads = new Set<string>();
  readonly setAround = new Set<string>();
  asPage: PortableTemplate['asPage'];
  trial: PortableTemplate['trial'];
  /** The parts that the proof has to define for it. */
  needs: readonly Part[] = [];
  /** A new template that runs it for the proof, if it cannot be proven as it stands. */
  trialOutput: string | undefined;
  /** What keeps it from being verified, in itself or in what it includes. */
  readonly obstacles: Obstacle[] = [];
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

  /** Whether it is a file of the new tree. */
  get isWritten(): boolean {
    return this.part?.macro === undefined;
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
    if (this.reasons.includes(reason)) return;
    this.reasons.push(reason);
    this.block(text, at);
  }

  block(text: string, at?: Position): void {
    const file = at?.source.file === undefined ? this.report.file : this.shortened(at.source.file);
    const [, written, rest = text] = /^line (\d+): (.*)/s.exec(text) ?? [];
    const line = at ? lineAndColumn(at.source, at.offset).line : Number(written) || undefined;
    this.obstacles.push({ file, line, text: rest });
  }

  /** Takes over the obstacles of a file or a block that it includes. */
  inherit(other: Unit): void {
    const isKnown = (one: Obstacle): boolean =>
      this.obstacles.some(
        ({ file, line, text }) => file === one.file && line === one.line && text === one.text,
      );
    const added = other.obstacles.filter((one) => !isKnown(one));
    this.obstacles.push(...added);
    const isOwnBlock = other.part !== undefined && other.report.file === this.report.file;
    for (const { file, line, text } of added.slice(0, isOwnBlock ? undefined : 1)) {
      const place = `${line === undefined ? '' : `line ${line}`}${file === this.report.file ? '' : `${line === undefined ? 'in' : ' of'} ${file}`}`;
      const cause = `${place}${place && ': '}${text}`;
      const what = other.part ? `It uses "${other.part.name}"` : `It includes ${other.report.file}`;
      this.reasons.push(this.note(isOwnBlock ? cause : `${what}, which is not verified: ${cause}`));
    }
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
    return source.file === (this.part?.origin.file ?? this.path)
      ? line
      : `${line} of ${this.shortened(source.file ?? '')}`;
  }
}
