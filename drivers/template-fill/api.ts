import type { z } from 'zod';
import type { Paths } from '../../src/core/driver-kit.js';
import {
  ConfigProblem,
  didYouMean,
  type LoadOptions,
  parseAt,
  readingConfig,
  type Template,
  type Templates,
} from '../../src/core/driver-kit.js';
import TemplateFillDriver, { type ParagraphProgram, PLACEMENT, Placement } from './driver.js';
import { type ParagraphFlags, paragraphSchema, type ReportOptions, schema } from './options.js';
import { Pages } from './runtime/pages.js';

/** A file name, or the options of `load` that make sense for a part of a report. */
export type ParagraphSource = string | Omit<LoadOptions, 'type' | 'layout' | 'schema'>;

function checked<Schema extends z.ZodObject>(rules: Schema, options: unknown): z.output<Schema> {
  return readingConfig(() => {
    const parsed = parseAt(rules, options, []);
    const known = Object.keys(rules.shape);
    const unknown = Object.keys(options as object).find((key) => !known.includes(key));
    if (unknown === undefined) return parsed;
    throw new ConfigProblem([unknown], `Unknown option.${didYouMean(unknown, known)}`);
  });
}

/** Paragraphs that fall on pages, with headers, footers, counters and running totals. */
export class Report {
  readonly #templates: Templates;
  readonly #pages: Pages;
  readonly #paths: Paths;
  /** From the program, which may name any folder. */
  #baseDir: string | undefined;
  /** From a paragraph's `Opt`, which stays below the include paths. */
  #subfolder = '';

  /** `options` lie over those that `templates` has for the type. */
  constructor(templates: Templates, options: ReportOptions = {}) {
    this.#templates = templates;
    const configured = this.#load({ string: '' }).object as ParagraphProgram;
    this.#pages = new Pages(configured.options, configured.limits);
    this.#paths = configured.paths;
    this.setOpt(options);
  }

  /** The number of problems that have been reported. */
  get errors(): number {
    return this.#pages.errors;
  }

  /** Sets options of the report or, with a tag, the flags of that paragraph. */
  setOpt(options: ReportOptions): this;
  setOpt(flags: ParagraphFlags, tag: string): this;
  setOpt(options: ReportOptions | ParagraphFlags, tag?: string): this {
    if (tag !== undefined) {
      Object.assign(this.#pages.find(tag)?.flags ?? {}, checked(paragraphSchema, options));
      return this;
    }
    const { BaseDir, ...others } = checked(schema, options);
    Object.assign(this.#pages.options, others);
    if (BaseDir !== undefined) [this.#baseDir, this.#subfolder] = [BaseDir, ''];
    return this;
  }

  readPara(tag: string, from: ParagraphSource = tag): this {
    const options: LoadOptions = typeof from === 'string' ? { file: from } : { ...from };
    if (this.#subfolder && options.file && !this.#paths.isAbsolute(options.file)) {
      options.file = this.#paths.join(this.#subfolder, options.file);
    }
    if (this.#baseDir)
      options.addIncludePaths = [options.addIncludePaths ?? [], this.#baseDir].flat();
    const template = this.#load(options);
    const { tree } = template.object as ParagraphProgram;
    const paragraph = this.#pages.add(tag, tree, () => template.output());
    template.param(PLACEMENT, new Placement(this.#pages, paragraph));
    this.#subfolder = tree.options.BaseDir ?? this.#subfolder;
    return this;
  }

  /** Binds the entries of an object, which are read anew at each generation. */
  bindVars(variables: object): this {
    for (const name of this.#pages.variables.bind(variables)) {
      this.#pages.report(`The variable "${name}" was bound already`);
    }
    return this;
  }

  /** Takes names, and objects that were given to `bindVars`. */
  unbindVars(...targets: (string | object)[]): this {
    this.#pages.variables.unbind(targets);
    return this;
  }

  /** The paragraph, after any footer and header that are due. `params` are bound for this call. */
  generatePara(tag: string, params: object = {}): string {
    const pages = this.#pages;
    const paragraph = pages.find(tag);
    return paragraph ? pages.variables.during(params, () => pages.generate(paragraph)) : '';
  }

  /** Ends the open page, if there is one, with the default footer or the given one. */
  completePage(tag?: string): string {
    if (tag === undefined) return this.#pages.complete(undefined);
    const footer = this.#pages.find(tag);
    return footer ? this.#pages.complete(footer) : '';
  }

  /** Zeroes all counters, so that the next paragraph starts page 1. */
  reset(): this {
    this.#pages.reset();
    return this;
  }

  #load(options: LoadOptions): Template {
    const { type } = TemplateFillDriver;
    return this.#templates.load({ ...options, type, layout: false, schema: undefined });
  }
}
