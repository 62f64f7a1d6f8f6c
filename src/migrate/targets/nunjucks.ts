import type {
  Binding,
  EachStep,
  IfStep,
  IncludeStep,
  MacroStep,
  PrintStep,
  Step,
} from '../portable/form.js';
import { allSteps, allValues, variableNames } from '../portable/traverse.js';
import { isVariable, KEYWORDS, NunjucksExpressions, quoted } from './nunjucks-expressions.js';
import type { Piece } from './printer.js';
import type { Target } from './target.js';

const FILTERS = `abs batch capitalize center d default dictsort dump e escape first float
  forceescape groupby indent int join last length list lower nl2br random reject rejectattr replace
  reverse round safe select selectattr slice sort string striptags sum title trim truncate upper
  urlencode urlize wordcount caller super`;
const MOST_SETS_IN_A_LINE = 2;

class NunjucksPrinter extends NunjucksExpressions {
  /** Locals that hide a param which is not needed where they stand, and so keep their names. */
  private readonly keptNames = new Map<Binding, string>();

  override print(): string {
    // A `set` inside a loop outlives it only if the variable already had a value outside.
    const inner = allSteps(this.job.steps).filter(({ kind }) => kind === 'each');
    const assigned = allSteps(inner).flatMap((step) => (step.kind === 'assign' ? step.name : []));
    for (const name of new Set(assigned.filter(isVariable))) {
      this.tag(`{% set ${name} = ${this.neverUndefined({ kind: 'param', name })} %}`);
    }
    return super.print();
  }

  protected join(pieces: readonly Piece[]): string {
    const protect = (text: string): string =>
      text.replace(/\{[{%#]|#\}|\{$/g, (syntax) => `{{ "${syntax}" }}`);
    return pieces.map(({ isText, content }) => (isText ? protect(content) : content)).join('');
  }

  protected comment(text: string): void {
    this.tag(`{# ${text.trim().replaceAll('#}', '# }')} #}`);
  }

  protected printValue(step: PrintStep): void {
    const value = this.printed(step);
    if (value.kind === 'expand' && !step.escape) {
      this.tag(`{{ ${this.nameOf(value.macro)}(${this.list(value.args)}) }}`);
      return;
    }
    const isRaw = !step.escape && value.kind !== 'embed' && value.kind !== 'loop';
    this.tag(`{{ ${isRaw ? `${this.operand(value)} | safe` : this.value(value)} }}`);
  }

  protected condition({ cases, otherwise }: IfStep): void {
    for (const [index, { test, body }] of cases.entries()) {
      this.tag(`{% ${index === 0 ? 'if' : 'elif'} ${this.value(test)} %}`);
      this.steps(body);
    }
    if (otherwise.length > 0) this.tag('{% else %}');
    this.steps(otherwise);
    this.tag('{% endif %}');
  }

  protected each(step: EachStep): void {
    const list = this.value(step.list);
    this.keepName(step.item, step.body);
    this.inLoop(step, () => {
      const item = this.nameOf(step.item);
      this.tag(`{% for ${item} in ${list} %}`);
      const inner = allSteps(step.body).flatMap((one) => (one.kind === 'each' ? one.body : []));
      if (allValues(inner).some((value) => value.kind === 'loop' && value.item === step.item)) {
        this.outerLoops.set(step.item, this.newName(`${item}Loop`));
        this.tag(`{% set ${this.outerLoops.get(step.item)} = loop %}`);
      }
      this.steps(step.body);
      this.tag('{% endfor %}');
    });
    this.keptNames.delete(step.item);
  }

  protected include(step: IncludeStep): void {
    const { source, bindings, body } = step;
    if (body && bindings.some(({ name }) => !isVariable(name))) {
      this.inline(step);
      return;
    }
    const given = bindings.map(({ name, value }) => ({
      name: this.variable(name),
      code: this.neverUndefined(value),
    }));
    const inUse = this.namesThatSetWouldChange();
    const scoped = given.filter(({ name }) => inUse.has(name));
    for (const binding of given) {
      if (!inUse.has(binding.name)) {
        this.tag(`{% set ${binding.name} = ${binding.code} %}`);
      } else if (scoped.length > 1) {
        // Every value is worked out before any name changes.
        const held = this.newName(`${binding.name}Value`);
        this.tag(`{% set ${held} = ${binding.code} %}`);
        binding.code = held;
      }
      const hasSet = !inUse.has(binding.name) || scoped.length > 1;
      if (hasSet && given.length > MOST_SETS_IN_A_LINE) this.breakLine();
    }
    // A loop of one round sets a name for the include alone.
    for (const { name, code } of scoped) this.tag(`{% for ${name} in [${code}] %}`);
    this.tag(
      `{% include ${quoted(this.job.pathOf(source))} %}${'{% endfor %}'.repeat(scoped.length)}`,
    );
  }

  /** A `set` lasts to the end of its loop, unless the file has assigned the name outside it. */
  private namesThatSetWouldChange(): ReadonlySet<string> {
    const [outermost] = this.loops;
    // In a file that is given names by `set`, another `set` changes those for good.
    if (!outermost || this.job.isRebound) return this.job.paramNames;
    const assigned = allSteps(this.job.steps).flatMap((one) =>
      one.kind === 'assign' ? one.name : [],
    );
    // An include without a body may read any name.
    const isOpaque = allSteps(outermost.body).some((one) => one.kind === 'include' && !one.body);
    if (isOpaque) return this.job.paramNames;
    const read = allValues(outermost.body).flatMap((one) => (one.kind === 'param' ? one.name : []));
    return new Set([...assigned, ...read]);
  }

  protected override breakLine(): void {
    this.amendLastTag((tag) => tag.replace(/ ([%#]\})$/, ' -$1\n'));
  }

  protected override let({ binding, value }: Step & { kind: 'let' }): void {
    const code = this.neverUndefined(value);
    this.tag(`{% set ${this.nameOf(binding)} = ${code} %}`);
  }

  protected override capture({ binding, body }: Step & { kind: 'capture' }): void {
    this.tag(`{% set ${this.nameOf(binding)} %}`);
    this.steps(body);
    this.tag('{% endset %}');
  }

  protected override assign({ name, value }: Step & { kind: 'assign' }): void {
    this.tag(`{% set ${this.variable(name)} = ${this.value(value)} %}`);
  }

  protected override evaluate({ value }: Step & { kind: 'evaluate' }): void {
    this.tag(`{% set _ = ${this.value(value)} %}`);
  }

  protected override macro({ macro, parameters, body }: MacroStep): void {
    for (const parameter of parameters) this.keepName(parameter, body);
    const names = parameters.map((parameter) => this.nameOf(parameter));
    this.tag(`{% macro ${this.nameOf(macro)}(${names.join(', ')}) %}`);
    this.steps(body);
    this.tag('{% endmacro %}');
    for (const parameter of parameters) this.keptNames.delete(parameter);
  }

  protected override nameOf(binding: Binding): string {
    return this.keptNames.get(binding) ?? super.nameOf(binding);
  }

  private keepName(binding: Binding, body: readonly Step[]): void {
    const { hint } = binding;
    const isFree =
      isVariable(hint) &&
      this.job.takenNames.has(hint) &&
      ![...this.keptNames.values()].includes(hint) &&
      !variableNames(body).has(hint) &&
      allSteps(body).every(({ kind }) => kind !== 'include');
    if (isFree) this.keptNames.set(binding, hint);
  }
}

export const nunjucks: Target = {
  extension: '.njk',
  reserved: `${KEYWORDS} ${FILTERS}`.split(/\s+/),
  options: {},
  print: (job) => new NunjucksPrinter(job, 'Nunjucks').print(),
};
