import type { Position } from '../../../src/compiler/tree.js';
import { didYouMean, type Limits, limitError } from '../../../src/core/driver-kit.js';
import type { ParagraphFlags, ReportOptions } from '../options.js';
import { describePosition } from './problems.js';
import type { ParagraphTree } from './tree.js';
import { Variables } from './variables.js';

const USUAL_PAGE_LENGTH = 66;

export interface Paragraph {
  readonly tree: ParagraphTree;
  readonly flags: ParagraphFlags;
  readonly counters: { ParaOnPage: number; ParaTotal: number };
  /** Runs the calculations and writes the lines. */
  readonly write: () => string;
}

/** The state of a report, and the rules by which its paragraphs fall on pages. */
export class Pages {
  readonly options: ReportOptions;
  readonly paragraphs = new Map<string, Paragraph>();
  readonly variables = new Variables();
  errors = 0;
  pageNo = 0;
  linesUsed = 0;
  private isOpen = false;

  constructor(
    options: ReportOptions,
    readonly limits: Limits,
  ) {
    this.options = { ...options };
  }

  get lineTerminator(): string {
    return this.options.LineTerminator ?? '\n';
  }

  private get pageLength(): number {
    return this.options.PageLen ?? USUAL_PAGE_LENGTH;
  }

  report(reason: string, at?: Position): void {
    this.errors++;
    const { ErrorFunction = console.error } = this.options;
    ErrorFunction(at ? `${describePosition(at)}: ${reason}` : reason);
  }

  /** Takes a paragraph in, with the options that it sets and the problems that it has. */
  add(tag: string, tree: ParagraphTree, write: () => string): Paragraph {
    const { StartPage, EndPage, BlanksAfter, BaseDir: _, ...options } = tree.options;
    const flags = { StartPage, EndPage, BlanksAfter };
    const paragraph = { tree, flags, counters: { ParaOnPage: 0, ParaTotal: 0 }, write };
    this.paragraphs.set(tag, paragraph);
    Object.assign(this.options, options);
    for (const { reason, at } of tree.problems) this.report(reason, at);
    return paragraph;
  }

  /** An unknown tag is reported. */
  find(tag: string): Paragraph | undefined {
    const paragraph = this.paragraphs.get(tag);
    if (paragraph) return paragraph;
    this.report(`There is no paragraph "${tag}".${didYouMean(tag, this.paragraphs.keys())}`);
    return undefined;
  }

  generate(paragraph: Paragraph): string {
    let text = '';
    if (this.isOpen && !this.fits(paragraph)) text += this.endPage(this.usual('EndPage'));
    if (!this.isOpen) {
      this.openPage();
      const header = this.is('StartPage', paragraph) ? undefined : this.usual('StartPage');
      if (header) text += this.write(header);
    }
    return text + this.write(paragraph);
  }

  complete(given: Paragraph | undefined): string {
    if (!this.isOpen) return '';
    const usual = this.usual('EndPage');
    if (!given || given === usual) return this.endPage(usual);
    if (this.pageLength === 0 || this.linesUsed + given.tree.lineCount < this.pageLength) {
      return this.endPage(given);
    }
    const text = this.endPage(usual);
    this.openPage();
    return text + this.endPage(given);
  }

  reset(): void {
    this.errors = 0;
    this.pageNo = 0;
    this.linesUsed = 0;
    this.isOpen = false;
    for (const { counters } of this.paragraphs.values()) {
      Object.assign(counters, { ParaOnPage: 0, ParaTotal: 0 });
    }
  }

  /** The default header or footer: the one that the option names, or else the first flagged. */
  private usual(role: 'StartPage' | 'EndPage', reportsUnknown = true): Paragraph | undefined {
    const tag = this.options[`${role}Tag`];
    if (tag === undefined) return [...this.paragraphs.values()].find(({ flags }) => flags[role]);
    if (tag === '') return undefined;
    return reportsUnknown ? this.find(tag) : this.paragraphs.get(tag);
  }

  private is(role: 'StartPage' | 'EndPage', paragraph: Paragraph): boolean {
    return paragraph.flags[role] === true || paragraph === this.usual(role, false);
  }

  private fits(paragraph: Paragraph): boolean {
    if (this.pageLength === 0 || this.is('EndPage', paragraph)) return true;
    const footerLines = this.usual('EndPage', false)?.tree.lineCount ?? 0;
    return this.linesUsed + paragraph.tree.lineCount + footerLines <= this.pageLength;
  }

  private openPage(): void {
    this.isOpen = true;
    this.pageNo++;
    this.linesUsed = 0;
    for (const { counters } of this.paragraphs.values()) counters.ParaOnPage = 0;
  }

  private write({ counters, write }: Paragraph): string {
    counters.ParaOnPage++;
    counters.ParaTotal++;
    return write();
  }

  /** Empty lines, until only `spared` lines of the page are left. */
  private padding(spared: number): string {
    const count = Math.max(0, this.pageLength - spared - this.linesUsed);
    if (count * this.lineTerminator.length > this.limits.outputSize) {
      throw limitError('outputSize', this.limits);
    }
    this.linesUsed += count;
    return this.lineTerminator.repeat(count);
  }

  private endPage(footer: Paragraph | undefined): string {
    let text: string;
    if (!footer) text = this.options.EndPageSeq || this.padding(0);
    else if (footer.flags.BlanksAfter) text = this.write(footer) + this.padding(0);
    else text = this.padding(footer.tree.lineCount) + this.write(footer);
    this.isOpen = false;
    return text;
  }
}
