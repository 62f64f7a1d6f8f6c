import type { Position } from '../../../src/compiler/tree.js';
import {
  asTemplateError,
  type CompileContext,
  limitError,
  RenderError,
  type Source,
  type TemplateError,
} from '../../../src/core/driver-kit.js';
import type { Settings } from '../options/settings.js';
import { syntaxError, type Tag, type Token } from './tag.js';
import { tokenize } from './tokens.js';

/** A file, with what it would come to if its includes were written out. */
export interface File {
  readonly source: Source;
  readonly tokens: readonly Token[];
  /** A missing include that is tolerated has no entry. */
  readonly includes: Map<Tag, File>;
  size: number;
  includeCount: number;
  /** Its share of `limits.expansion`: each include counts as many times as it is deep. */
  expansion: number;
  /** The longest chain of includes below it. */
  height: number;
}

function applyFilter(text: string, { sub, format }: Settings['filter'][number]): string {
  const rewrite = sub as (given: string | string[]) => unknown;
  const lines = format === 'array' ? text.split(/(?<=\n)/) : undefined;
  const result = rewrite(lines ?? text) ?? lines;
  if (Array.isArray(result)) return result.join('');
  if (typeof result !== 'string') throw new TypeError('A filter must return the new text');
  return result;
}

function filtered(source: Source, { filter }: Settings): Source {
  try {
    const text = filter.reduce(applyFilter, source.text);
    return text === source.text ? source : { file: source.file, text };
  } catch (thrown) {
    throw asTemplateError(thrown, { source });
  }
}

/** Reads each file of a template once, and so finds a runaway before anything is expanded. */
export class FileReader {
  private readonly finished = new Map<string | undefined, File>();
  private readonly open = new Set<string | undefined>();
  /** `max_includes` counts the main file too. */
  private readonly deepest: number;

  constructor(
    private readonly context: CompileContext,
    private readonly settings: Settings,
  ) {
    this.deepest = Math.min((settings.maxIncludes || Infinity) - 1, settings.limits.includeDepth);
  }

  read(given: Source): File {
    const known = this.finished.get(given.file);
    if (known && this.open.size + known.height <= this.deepest) return known;
    const source = filtered(given, this.settings);
    const tokens = tokenize(source, this.settings);
    const totals = { size: source.text.length, includeCount: 0, expansion: 0, height: 0 };
    const file: File = { source, tokens, includes: new Map(), ...totals };
    this.open.add(source.file);
    for (const token of tokens) if (token.keyword === 'INCLUDE') this.include(file, token);
    this.open.delete(source.file);
    this.finished.set(source.file, file);
    return file;
  }

  private include(file: File, tag: Tag): void {
    const { noIncludes, dieOnMissingInclude, limits } = this.settings;
    const { name = '' } = tag;
    const at = { source: file.source, offset: tag.offset };
    if (noIncludes) throw syntaxError('<TMPL_INCLUDE> is not allowed under no_includes', at);
    const source = dieOnMissingInclude
      ? this.context.read(name, at)
      : this.context.readIfExists(name, file.source);
    if (!source) return;
    if (this.open.size > this.deepest || this.open.has(source.file)) throw this.tooDeep(at);
    let included: File;
    try {
      included = this.read(source);
    } catch (thrown) {
      throw asTemplateError(thrown).addStep('include', name).locate(at);
    }
    file.includes.set(tag, included);
    file.size += included.size;
    file.includeCount += included.includeCount + 1;
    file.expansion += included.expansion + included.includeCount + 1;
    file.height = Math.max(file.height, included.height + 1);
    if (file.expansion > limits.expansion) throw limitError('expansion', limits, at);
    if (file.size > limits.sourceSize) throw limitError('sourceSize', limits, at);
  }

  private tooDeep(at: Position): TemplateError {
    const { limits, maxIncludes } = this.settings;
    if (this.deepest === limits.includeDepth) return limitError('includeDepth', limits, at);
    const ceiling = `max_includes (${maxIncludes}), which comes before limits.includeDepth`;
    const reason = `Includes go too deep, as they do in a cycle: past ${ceiling}`;
    return new RenderError(reason, { place: at, limit: 'includeDepth' });
  }
}
