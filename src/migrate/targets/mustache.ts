import type {
  Case,
  EachStep,
  Helper,
  IfStep,
  IncludeStep,
  LoopFact,
  PrintStep,
  Step,
  Value,
} from '../portable/form.js';
import { capitalized, isIdentifier } from '../portable/names.js';
import { subvalues } from '../portable/traverse.js';
import { targetHelpers } from './helpers.js';
import { JavaScriptPrinter } from './javascript.js';
import type { Target } from './target.js';
import { joinTrimmed, type Piece, standaloneTags } from './trimming.js';

/** Prints nothing, but keeps Mustache from dropping the line that it is on. */
const KEEP_LINE = '{{&}}';

/** Marks the lines with no text but white space, whose tags all print nothing of their own. */
function keepLines(parts: string[], isStandalone: (index: number) => boolean): string[] {
  let lastTag: number | undefined;
  let hasContent = false;
  const endLine = (): void => {
    if (lastTag !== undefined && !hasContent && !isStandalone(lastTag)) parts[lastTag] += KEEP_LINE;
    lastTag = undefined;
    hasContent = false;
  };
  for (const [index, part] of parts.entries()) {
    if (index % 2 === 1) {
      // Mustache indents a partial by what precedes it, unless another tag comes first.
      if (part.startsWith('{{>') && lastTag === undefined && !isStandalone(index))
        parts[index] = KEEP_LINE + part;
      hasContent ||= !/^\{\{[#^/!>]/.test(parts[index] as string);
      lastTag = index;
      continue;
    }
    for (const [count, line] of part.split('\n').entries()) {
      if (count > 0) endLine();
      hasContent ||= /\S/.test(line);
    }
  }
  endLine();
  return parts;
}

/**
 * Mustache has no expressions, and looks every name up through all outer scopes. So each value
 * becomes a small named function of the current scope, which is Mustache's own way to compute.
 */
class MustachePrinter extends JavaScriptPrinter {
  protected join(pieces: readonly Piece[]): string {
    const brace = (): string => `{{${this.job.helpers.define('brace', '"{"')}}}`;
    const protect = (text: string): string => text.replace(/\{(?=\{|$)/g, brace);
    const standalone = standaloneTags(pieces, (tag) => /^\{\{[#^/!>]/.test(tag));
    const takes = (tag: Piece): boolean => standalone.has(tag);
    const parts = joinTrimmed(pieces, { protect, takesLineBreak: takes, takesIndentation: takes });
    const tags = pieces.filter(({ kind }) => kind === 'tag');
    return keepLines(parts, (index) => takes(tags[index >> 1] as Piece)).join('');
  }

  protected comment(text: string): void {
    this.tag(`{{! ${text.trim().replace(/\}(?=\})/g, '} ')} }}`);
  }

  protected printValue(step: PrintStep): void {
    const value = this.resolved(this.printed(step));
    if (value.kind === 'embed') {
      const words = [value.component, ...value.args].map((argument) => this.argument(argument));
      this.tag(`{{embed ${words.join(' ')}}}`);
      return;
    }
    const isPlain = value.kind === 'param' && isIdentifier(value.name) && this.loops.length === 0;
    const name = isPlain && !this.job.isRebound ? value.name : this.computed(value, 'Text');
    this.tag(step.escape ? `{{${name}}}` : `{{{${name}}}}`);
  }

  protected condition({ cases, otherwise }: IfStep): void {
    const [{ test, body }, ...rest] = cases as [Case, ...Case[]];
    const isNegated = test.kind === 'not';
    const name = this.computed(isNegated ? test.operand : test, 'IsSet');
    const section = (sigil: string, steps: readonly Step[]): void => {
      if (steps.length === 0) return;
      this.tag(`{{${sigil}${name}}}`);
      this.steps(steps);
      this.tag(`{{/${name}}}`);
    };
    const next = rest[0];
    section(isNegated ? '^' : '#', body);
    section(
      isNegated ? '#' : '^',
      next ? [{ kind: 'if', at: next.at, cases: rest, otherwise }] : otherwise,
    );
  }

  protected each(step: EachStep): void {
    const list = this.checked(step.list);
    const outer = this.loops.length === 0 ? '{ params: this }' : 'this';
    this.inLoop(step, (item) => {
      const rows = `${this.helper(targetHelpers.rowsOf)}(${list}, "${item}", ${outer})`;
      const name = this.job.helpers.define(`${item}Rows`, rows);
      this.tag(`{{#${name}}}`);
      this.steps(step.body);
      this.tag(`{{/${name}}}`);
    });
  }

  protected include(step: IncludeStep): void {
    const { bindings } = step;
    const path = this.pathOf(step).replace(/\.mustache$/, '');
    if (bindings.length === 0 && this.loops.length === 0) {
      this.tag(`{{> ${path}}}`, step.wasIndented);
      return;
    }
    for (const { value } of bindings) this.checked(value);
    const params = `{ ${[`...${this.params()}`, ...this.entries(bindings)].join(', ')} }`;
    const name = this.job.helpers.define(`${path.split('/').at(-1)}Params`, params);
    for (const tag of [`{{#${name}}}`, `{{> ${path}}}`, `{{/${name}}}`]) this.tag(tag);
  }

  protected params(): string {
    return this.loops.length === 0 ? 'this' : 'this.params';
  }

  protected local(name: string): string {
    return `this.${name}`;
  }

  protected loopFact({ item, fact }: LoopFact): string {
    return `this.${this.nameOf(item)}Loop.${fact}`;
  }

  protected override helper(helper: Helper): string {
    if (helper.configPath) throw this.cannot(`call the function "${helper.name}"`);
    return super.helper(helper);
  }

  private checked(value: Value): string {
    if (subvalues(value).some(({ kind }) => kind === 'embed' || kind === 'expand')) {
      throw this.cannot('compute with the output of an embed or a macro');
    }
    return this.value(value);
  }

  private argument(value: Value): string {
    const isQuotable = value.kind === 'literal' && /^[^"\\}]*$/.test(`${value.value}`);
    return isQuotable && typeof value.value === 'string'
      ? `"${value.value}"`
      : `(${this.computed(value, 'Value')})`;
  }

  private computed(value: Value, suffix: string): string {
    const [first = 'fixed', ...rest] = this.wordsOf(value);
    const hint = [first, ...rest.map(capitalized), suffix].join('');
    return this.job.helpers.define(hint, this.checked(value));
  }

  /** The names along the first path in a value. */
  private wordsOf(value: Value): string[] {
    const path = subvalues(value)
      .map((part) => this.resolved(part))
      .find(({ kind }) => ['param', 'field', 'local', 'loop'].includes(kind));
    if (path?.kind === 'field') return [...this.wordsOf(path.object), path.name];
    if (path?.kind === 'loop') return [this.nameOf(path.item), path.fact];
    if (path?.kind === 'local') return [this.nameOf(path.binding)];
    return path?.kind === 'param' ? [path.name] : [];
  }
}

export const mustache: Target = {
  extension: '.mustache',
  reserved: ['embed', 'params'],
  options: {},
  print: (job) => new MustachePrinter(job, 'Mustache', ['text', 'itself', 'unlessHidden']).print(),
};
