import { FlatLowering, settingsArgument } from '../../src/engine/flat-lowering.js';
import * as build from '../../src/engine/portable/build.js';
import {
  NoEquivalent,
  type PortableDialect,
  type Step,
  type Value,
} from '../../src/engine/portable/form.js';
import type { Expression, Literal, Print, Statement } from '../../src/engine/tree.js';
import { walk } from '../../src/engine/walk.js';
import type PlaceholderDriver from './driver.js';
import { fillOddKeys, fillPlaceholders, ifAbsent, isGiven, usualValues } from './migrated.js';
import { isEmbedTag, type Overlap, type Stretch, stretchesOf } from './parser.js';
import { candidatesIn } from './scan.js';

const { call, helperFrom, literal } = build;
const IF_ABSENT = helperFrom(import.meta.url, ifAbsent, { role: 'either' });
const IS_GIVEN = helperFrom(import.meta.url, isGiven, { role: 'test' });
const FILL_PLACEHOLDERS = helperFrom(import.meta.url, fillPlaceholders);
const USUAL_VALUES = helperFrom(import.meta.url, usualValues, { role: 'same' });
const FILL_ODD_KEYS = helperFrom(import.meta.url, fillOddKeys);

const ODD_KEYS_NOTE =
  'Text between two delimiters, such as ", ", is a placeholder too if a param has it as its key. If no key is like that, usualValues and fillOddKeys can go';

class PlaceholderLowering extends FlatLowering<PlaceholderDriver> {
  /** Where names are read from, in a stretch that an odd key can change. */
  private values: Value | undefined;

  override steps(nodes: readonly Statement[]): Step[] {
    const stretches = stretchesOf(nodes);
    const odd = new Set(stretches.filter((stretch) => this.hasUnreadNames(stretch)));
    const at = [...odd][0]?.nodes[0]?.at;
    if (!at) return super.steps(nodes);
    this.note(at, ODD_KEYS_NOTE);
    const binding = { hint: 'values' };
    const value = call(USUAL_VALUES, { kind: 'params' }, ...settingsArgument(this.delimiters));
    const steps = stretches.flatMap((stretch) =>
      odd.has(stretch)
        ? this.withOddKeys(stretch.nodes, build.local(binding))
        : super.steps(stretch.nodes),
    );
    return [{ kind: 'let', at, binding, value }, ...steps];
  }

  protected override value(node: Expression): Value {
    const { values } = this;
    return values && node.kind === 'name' ? build.field(values, node.name) : super.value(node);
  }

  protected override print(node: Print): Step | Step[] {
    const { at, value } = node;
    if (value.kind === 'overlap') return build.print(at, this.overlap(value), false);
    if (value.kind !== 'operation') return super.print(node);
    const [name, otherwise] = value.operands as [Expression, Literal];
    const text = String(otherwise.value);
    const given = this.value(name);
    const printed = (shown: Value): Step =>
      build.print(at, this.printable(shown, node.escape), node.escape === 'html');
    if (text === '') return printed(given);
    // The text is printed as it is, so it can go through the escape only if that keeps it.
    const isKept = node.escape === 'none' || !/[&<>"']/.test(text);
    if (isKept) return printed(call(IF_ABSENT, given, literal(text)));
    return build.when(at, call(IS_GIVEN, given), [printed(given)], [build.text(at, text)]);
  }

  private get delimiters(): Record<string, string> {
    const { open, close } = this.driver.options;
    return open === '%%' && close === '%%' ? {} : { open, close };
  }

  private get settings(): Value[] {
    return settingsArgument({
      ...this.delimiters,
      ...(this.driver.escape === 'none' && { escape: 'none' }),
      missing: this.driver.options.missing,
    });
  }

  /** Whether a scan can come upon a name that is not in the tree, since it overlaps one that is. */
  private hasUnreadNames({ text, offset, nodes }: Stretch): boolean {
    const { options } = this.driver;
    if (options.close === '' || isEmbedTag(nodes[0])) return false;
    const starts = new Set<number>();
    walk<Expression>(nodes, ({ kind, at }) => {
      if (kind === 'name') starts.add(at.offset - offset);
    });
    const alone = new Set(
      nodes.flatMap((node) =>
        node.kind === 'print' && node.value.kind !== 'overlap' ? node.at.offset - offset : [],
      ),
    );
    // Up to here lies a placeholder that is replaced whatever the params are.
    let taken = 0;
    for (const { start, end, isWord } of candidatesIn(text, options)) {
      if (start < taken) continue;
      if (!starts.has(start)) return true;
      if (isWord && options.missing !== undefined && alone.has(start)) taken = end;
    }
    return false;
  }

  private withOddKeys(nodes: readonly Statement[], values: Value): Step[] {
    const { at } = nodes[0] as Statement;
    this.values = values;
    const body = super.steps(nodes);
    this.values = undefined;
    const binding = { hint: 'page' };
    const filled = call(FILL_ODD_KEYS, build.local(binding), values, ...this.settings);
    return [{ kind: 'capture', at, binding, body }, build.print(at, filled, false)];
  }

  private overlap({ text, values }: Overlap): Value {
    const names = new Map<string, Value>();
    walk<Expression>(values, (node) => {
      if (node.kind === 'name') names.set(node.name, this.value(node));
      if (node.kind !== 'embed') return;
      throw new NoEquivalent('This embed shares a delimiter with a placeholder. Set them apart');
    });
    const entries = [...names].map(([name, value]) => ({ name, value }));
    return call(FILL_PLACEHOLDERS, literal(text), { kind: 'hash', entries }, ...this.settings);
  }
}

export default {
  lower: (driver, source) => new PlaceholderLowering(driver).template(driver.parse(source)),
} satisfies PortableDialect<PlaceholderDriver>;
