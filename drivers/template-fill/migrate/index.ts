import type { Expression, Position, Print, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { PortableDialect } from '../../../src/migrate/portable/dialect.js';
import type { PortableTemplate, Step } from '../../../src/migrate/portable/form.js';
import type TemplateFillDriver from '../driver.js';
import type { ReportOptions } from '../options.js';
import type { ParagraphTree } from '../runtime/tree.js';
import { CalcLowering } from './calc.js';
import { reportHelpers } from './helpers.js';

const { call, literal } = build;

const NOTES = {
  counter: 'is set to 1, as in a paragraph on its own. For a report, remove that and pass a param',
  pages: 'Pages, headers and footers are now up to the application',
  totals: 'What Calc assigns now lasts for this template only. Pass running totals as params',
};

class ParagraphLowering extends CalcLowering {
  constructor(
    driver: TemplateFillDriver,
    private readonly options: ReportOptions,
  ) {
    super(driver, options.Locale);
  }

  protected override step(node: Statement): Step[] {
    return this.collecting(() => this.ownSteps(node)).flat(2);
  }

  protected override print({ at, value: node, fallback = '', escape: mode }: Print): Step {
    const value = this.value(node);
    if (value.kind === 'embed') return build.print(at, value, false);
    const name = literal(fallback.slice('${'.length, -1));
    const style = node.kind === 'operation' ? [] : this.style(false);
    const text = call(reportHelpers.asField, value, name, ...style);
    let isMixed = false;
    walk<Expression>(node, (part) => {
      isMixed ||= this.sparesMarkup(part);
    });
    if (isMixed) return build.print(at, call(reportHelpers.escaped, text), false);
    return build.print(at, text, mode === 'html');
  }

  private ownSteps(node: Statement): Step | Step[] {
    const { at } = node;
    if (node.kind === 'report-line-end') {
      this.lineNumber++;
      return build.text(at, this.options.LineTerminator ?? '\n');
    }
    if (node.kind === 'assign') {
      this.assign(at, [node.name], node.value, this.value(node.value));
      return [];
    }
    if (node.kind !== 'evaluate') return super.step(node);
    const value = this.value(node.value);
    return value.kind === 'local' || value.kind === 'literal'
      ? []
      : { kind: 'evaluate', at, value };
  }
}

/** A migrated paragraph renders as the old one does on its own. These say what a report added. */
function reportNotes(tree: ParagraphTree): { at: Position; text: string }[] {
  const notes = tree.problems.map(({ at, reason }) => ({
    at,
    text: `The old template reports this, and goes on without it: ${reason}`,
  }));
  const { LineTerminator, Locale, ...paging } = tree.options;
  if (Object.keys(paging).length > 0) {
    notes.push({ at: { source: tree.source, offset: 0 }, text: NOTES.pages });
  }
  const calculation = tree.body.find(({ kind }) => kind === 'assign' || kind === 'evaluate');
  return calculation ? [...notes, { at: calculation.at, text: NOTES.totals }] : notes;
}

export default {
  lenientOptions: { ErrorFunction: () => {} },
  lower(driver, source): PortableTemplate {
    const tree = driver.parse(source);
    const lowering = new ParagraphLowering(driver, { ...driver.options, ...tree.options });
    const body = lowering.steps(tree.body);
    const notes = reportNotes(tree);
    const start: Step[] = [];
    for (const [name, { binding, at }] of lowering.counters) {
      start.push({ kind: 'let', at, binding, value: literal(1) });
      notes.push({ at, text: `"${name}" ${NOTES.counter}` });
    }
    if (lowering.readsNow) {
      const value = call(reportHelpers.secondsNow);
      start.push({ kind: 'assign', at: { source, offset: 0 }, name: 'Now', value });
    }
    return { body: [...start, ...body], notes };
  },
} satisfies PortableDialect<TemplateFillDriver>;
