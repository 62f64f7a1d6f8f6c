import type { Expression, Literal, Print, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { PortableDialect } from '../../../src/migrate/portable/dialect.js';
import { FlatLowering, settingsArgument } from '../../../src/migrate/portable/flat-lowering.js';
import { NoEquivalent, type Step, type Value } from '../../../src/migrate/portable/form.js';
import type PlaceholderDriver from '../driver.js';
import type { Overlap } from '../parser.js';
import { fillPlaceholders, ifAbsent, isGiven } from './functions.js';

const { call, helperFrom, literal } = build;
const IF_ABSENT = helperFrom(import.meta.url, ifAbsent, { role: 'either' });
const IS_GIVEN = helperFrom(import.meta.url, isGiven, { role: 'test' });
const FILL_PLACEHOLDERS = helperFrom(import.meta.url, fillPlaceholders);

const ODD_KEYS_NOTE =
  'The text between two placeholders, such as ", ", is no longer looked up as a key';

class PlaceholderLowering extends FlatLowering<PlaceholderDriver> {
  override steps(nodes: readonly Statement[]): Step[] {
    const second = nodes.filter(({ kind }) => kind === 'print')[1];
    if (second && this.driver.options.close !== '') this.note(second.at, ODD_KEYS_NOTE);
    return super.steps(nodes);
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

  private overlap({ text, values }: Overlap): Value {
    const names = new Set<string>();
    walk<Expression>(values, (node) => {
      if (node.kind === 'name') names.add(node.name);
      if (node.kind !== 'embed') return;
      throw new NoEquivalent('This embed shares a delimiter with a placeholder. Set them apart');
    });
    const entries = [...names].map((name) => ({ name, value: build.param(name) }));
    const { open, close, missing } = this.driver.options;
    const settings = settingsArgument({
      ...((open !== '%%' || close !== '%%') && { open, close }),
      ...(this.driver.escape === 'none' && { escape: 'none' }),
      missing,
    });
    return call(FILL_PLACEHOLDERS, literal(text), { kind: 'hash', entries }, ...settings);
  }
}

export default {
  lower: (driver, source) => new PlaceholderLowering(driver).template(driver.parse(source)),
} satisfies PortableDialect<PlaceholderDriver>;
