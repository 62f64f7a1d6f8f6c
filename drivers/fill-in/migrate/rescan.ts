import type { Expression, Position, Statement } from '../../../src/compiler/tree.js';
import { isBuiltInHelper } from '../../../src/core/driver-kit.js';
import * as build from '../../../src/migrate/portable/build.js';
import { RescanLowering, settingsArgument } from '../../../src/migrate/portable/flat-lowering.js';
import type { Entry, Helper, Step, Value } from '../../../src/migrate/portable/form.js';
import type FillInDriver from '../driver.js';
import { writesSigil } from '../runtime/tags.js';
import { expandTags, hasTagSigns, leavesTagOpen } from './functions.js';
import { type Run, runsOf, tagsIn } from './runs.js';

const { call, helperFrom, literal } = build;
const EXPAND_TAGS = helperFrom(import.meta.url, expandTags);
const LEAVES_TAG_OPEN = helperFrom(import.meta.url, leavesTagOpen, { role: 'test' });
const HAS_TAG_SIGNS = helperFrom(import.meta.url, hasTagSigns, { role: 'test' });

const HALF_TAG_NOTE =
  'Each value is scanned on its own, so half a tag in one no longer joins up with later text or values. If no value holds tags or backslashes, expandTags can go';
const VALUE_CALLS_ADVICE =
  "A value here can hold a tag that calls a helper or a hook, which the new template refuses. If none does, remove this comment, or migrate with escape: 'html'";
const BACKSLASH_ADVICE =
  'A value that ends in a backslash escapes the delimiter after it, which is not kept next to a call or an embed. If none does, remove this comment';

function hasCalls(nodes: readonly Statement[], ...kinds: string[]): boolean {
  return tagsIn(nodes, ['call', 'hookTag', ...kinds]).some(
    (tag) => tag.kind !== 'hookTag' || writesSigil(tag.content),
  );
}

/** What a value can do as template code: under `escape: 'none'`, or where it gives a sigil. */
export class ValueScanLowering extends RescanLowering<FillInDriver> {
  /** Whether the values inside the tag being lowered are known to need no scan. */
  protected hasPlainValues = false;
  /** Whether an earlier run has left a tag open. */
  private inOpenTag: Value | undefined;

  protected get rightDelimiter(): string {
    return this.driver.options.Rdelim;
  }

  override steps(nodes: readonly Statement[]): Step[] {
    const steps = this.rescans ? this.inRuns(nodes) : super.steps(nodes);
    const { helpers, options } = this.driver;
    const canCall =
      Object.values({ ...helpers, ...options.hooks }).some((one) => !isBuiltInHelper(one)) ||
      hasCalls(nodes);
    const first = canCall && nodes.find((node) => this.readsTagsFromValue(node));
    if (!first) return steps;
    const place = steps.findIndex(({ at }) => at.offset >= first.at.offset);
    const advice = { ...build.manual(first.at, VALUE_CALLS_ADVICE), original: 'each tag below' };
    return steps.toSpliced(Math.max(place, 0), 0, advice);
  }

  protected expanded(at: Position, value: Value, following: string): Value {
    this.note(at, HALF_TAG_NOTE);
    const { Ldelim, Rdelim } = this.driver.options;
    const samples = [`a${Ldelim}$name${Rdelim}\\${Rdelim}b`];
    return { ...this.scan(EXPAND_TAGS, value, following), samples } as Value;
  }

  protected override filledIn(node: Expression): Value {
    return this.hasPlainValues ? this.value(node) : super.filledIn(node);
  }

  protected override joined(values: readonly Value[]): Value {
    const [first] = values;
    const isText = values.length === 1 && first?.kind === 'call' && first.helper === EXPAND_TAGS;
    return isText ? first : super.joined(values);
  }

  protected withPlainValues<Result>(lower: () => Result): Result {
    const before = this.hasPlainValues;
    this.hasPlainValues = true;
    try {
      return lower();
    } finally {
      this.hasPlainValues = before;
    }
  }

  private readsTagsFromValue(node: Statement): boolean {
    if (this.rescans && node.kind === 'print' && node.value.kind !== 'embed') return true;
    return tagsIn([node], ['hookTag']).some(
      (tag) => tag.kind === 'hookTag' && !writesSigil(tag.content),
    );
  }

  private scan(helper: Helper, text: Value, following = ''): Value {
    const { Ldelim, Rdelim } = this.driver.options;
    const isUsual = Ldelim === '[[' && Rdelim === ']]';
    const fixed = { ...(following && { following }), ...(!isUsual && { Ldelim, Rdelim }) };
    const [given] = settingsArgument(fixed);
    const entries: Entry[] = given?.kind === 'hash' ? [...given.entries] : [];
    if (this.inOpenTag) entries.push({ name: 'inOpenTag', value: this.inOpenTag });
    const settings: Value[] = entries.length > 0 ? [{ kind: 'hash', entries }] : [];
    return call(helper, text, { kind: 'params' }, ...settings);
  }

  private inRuns(nodes: readonly Statement[]): Step[] {
    const runs = runsOf(nodes, this.driver.options);
    const lastTag = nodes.findLastIndex((node) => this.readsTagsFromValue(node));
    const steps: Step[][] = [];
    let done = 0;
    for (const [index, node] of nodes.entries()) {
      const run = runs.get(node);
      if (!run) continue;
      steps.push(super.steps(nodes.slice(done, index)));
      done = index + run.nodes.length;
      steps.push(this.run(node.at, run, done <= lastTag));
    }
    return [...steps, super.steps(nodes.slice(done))].flat();
  }

  /** The plain form, unless the values of a render make it wrong. Then the run is scanned whole. */
  private run(at: Position, run: Run, hasLaterTags: boolean): Step[] {
    if (hasCalls(run.nodes, 'embed')) {
      const advice = { ...build.manual(at, BACKSLASH_ADVICE), original: run.written };
      return [advice, ...super.steps(run.nodes)];
    }
    const written = literal(run.written);
    const whole = build.print(at, this.expanded(at, written, ''), false);
    // The tree does not hold the tags inside one that gives nothing.
    const isOpaque = run.nodes.some(
      (node) => run.mayStayOpen && node.kind === 'print' && node.value.kind === 'literal',
    );
    const step = isOpaque
      ? whole
      : this.withPlainValues(() =>
          build.when(at, this.hasSigns(run.acting), [whole], super.steps(run.nodes)),
        );
    if (!run.mayStayOpen || !hasLaterTags) return [step];
    const binding = { hint: 'tagLeftOpen' };
    const value = this.scan(LEAVES_TAG_OPEN, written);
    this.inOpenTag = build.local(binding);
    return [step, { kind: 'let', at, binding, value }];
  }

  /** A tag whose sigil is a value can fail, so it is only tried once all others are plain. */
  private hasSigns(tags: readonly Expression[]): Value {
    const { Ldelim, Rdelim } = this.driver.options;
    const signs = [...new Set(Ldelim + Rdelim)].join('');
    const values = tags.filter(({ kind }) => kind !== 'hookTag').map((tag) => this.value(tag));
    const built = tags.filter(({ kind }) => kind === 'hookTag').map((tag) => this.value(tag));
    const test = (text: Value): Value => ({
      ...call(HAS_TAG_SIGNS, text, ...(signs === '[]' ? [] : [literal(signs)])),
      samples: ['a\\'],
    });
    const text = values.length === 1 ? (values[0] as Value) : this.joined(values);
    return [text, ...built].map(test).reduce(build.or);
  }
}
