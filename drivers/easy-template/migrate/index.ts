import type { Position, Print, Tree } from '../../../src/compiler/tree.js';
import {
  call,
  helperFrom,
  literal,
  local,
  print,
  text,
} from '../../../src/migrate/portable/build.js';
import type { PortableDialect } from '../../../src/migrate/portable/dialect.js';
import { FlatLowering, RescanLowering } from '../../../src/migrate/portable/flat-lowering.js';
import {
  NoEquivalent,
  type PortableTemplate,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import type EasyTemplateDriver from '../driver.js';
import { findSplitLabel } from '../parser/split-labels.js';
import { copyOf, expandLabels, fillLabels } from './functions.js';

const EXPAND_LABELS = helperFrom(import.meta.url, expandLabels);
const FILL_LABELS = helperFrom(import.meta.url, fillLabels);
const COPY_OF = helperFrom(import.meta.url, copyOf, { role: 'same' });
const PARAMS: Value = { kind: 'params' };

class EasyLowering extends RescanLowering {
  protected get rightDelimiter(): string {
    return ']]';
  }

  protected expanded(at: Position, value: Value, following: string): Value {
    this.note(
      at,
      'Each value is scanned for labels on its own, so half a label in one no longer joins up with a later tag. If no value holds labels, expandLabels can go',
    );
    const rest = following ? [literal(following)] : [];
    return { ...call(EXPAND_LABELS, value, PARAMS, ...rest), samples: ['a[[label]]b'] };
  }
}

/** Where conditionals put a label together, the labels are left for a second pass, as of old. */
class TwoPassLowering extends FlatLowering {
  twoPasses(tree: Tree, at: Position): PortableTemplate {
    this.note(
      at,
      'Conditionals put a label together here, so a helper fills all labels afterwards',
    );
    const { body, notes } = this.template(tree);
    const binding = { hint: 'page' };
    const labels = { hint: 'labelValues' };
    const helper = this.driver.escape === 'none' ? EXPAND_LABELS : FILL_LABELS;
    const filled = print(at, call(helper, local(binding), local(labels)), false);
    const held: Step = { kind: 'let', at, binding: labels, value: call(COPY_OF, PARAMS) };
    return { body: [held, { kind: 'capture', at, binding, body }, filled], notes };
  }

  protected override print({ at, value }: Print): Step {
    if (value.kind === 'name') return text(at, `[[${value.name}]]`);
    throw new NoEquivalent(
      'This embed would be scanned for labels. Write each label of the file whole, in one branch',
    );
  }
}

export default {
  lower(driver, source) {
    const tree = driver.parse(source);
    const split = findSplitLabel(tree.body);
    if (split) return new TwoPassLowering(driver).twoPasses(tree, split);
    return new EasyLowering(driver).template(tree);
  },
} satisfies PortableDialect<EasyTemplateDriver>;
