import type {
  Binding,
  EachStep,
  IfStep,
  MacroStep,
  PrintStep,
  Step,
  Value,
} from '../portable/form.js';
import { allSteps, allValues, variableNames } from '../portable/traverse.js';
import { isVariable, KEYWORDS } from './nunjucks-expressions.js';
import { NunjucksIncludes } from './nunjucks-includes.js';
import type { Target } from './target.js';
import { joinTrimmed, type Piece, wantsTrimming, wantsUnindenting } from './trimming.js';

const FILTERS = `abs batch capitalize center d default dictsort dump e escape first float
  forceescape groupby indent int join last length list lower nl2br random reject rejectattr replace
  reverse round safe select selectattr slice sort string striptags sum title trim truncate upper
  urlencode urlize wordcount caller super`;

class NunjucksPrinter extends NunjucksIncludes {
  /** Locals that hide a param which is not needed where they stand, and so keep their names. */
  private readonly keptNames = new Map<Binding, string>();
  /** The variables that are sure to have a value at this point. */
  private declared = new Set<string>();

  override print(): string {
    const inner = allSteps(this.job.steps).filter(
      (step) => step.kind === 'each' && !step.outliving,
    );
    this.declare(
      allSteps(inner).flatMap((step) =>
        step.kind === 'assign' && isVariable(step.name) ? step.name : [],
      ),
    );
    return super.print();
  }

  /** A `set` inside a loop outlives it only if the variable already had a value outside. */
  private declare(names: readonly string[], body: readonly Step[] = []): void {
    // Setting a key makes a hash of a variable that is missing.
    const isHash = (name: string): boolean =>
      allSteps(body).some(
        (step) =>
          step.kind === 'assign' &&
          step.name === name &&
          step.value.kind === 'call' &&
          step.value.helper.changes &&
          step.value.helper.role === 'same',
      );
    for (const name of names) {
      const own = this.variable(name);
      if (!this.declared.has(name))
        this.tag(
          `{% set ${own} = ${own} | default(${isHash(name) ? '{}' : this.job.hiding ? '""' : 'null'}) %}`,
        );
      this.declared.add(name);
    }
  }

  protected override steps(steps: readonly Step[]): void {
    const { declared } = this;
    this.declared = new Set(declared);
    super.steps(steps);
    this.declared = declared;
  }

  protected join(pieces: readonly Piece[]): string {
    const { trimBlocks, lstripBlocks } = this.job.options;
    const isBlock = ({ content }: Piece): boolean => content.startsWith('{%');
    return joinTrimmed(pieces, {
      protect: (text) => text.replace(/\{[{%#]|#\}|\{$/g, (syntax) => `{{ "${syntax}" }}`),
      trimBefore: (tag) => `${tag.slice(0, 2)}-${tag.slice(2)}`,
      // The tag that opens a `set` block ignores its own minus.
      trimAfter: (tag) =>
        /^\{%-? set \w+ %\}$/.test(tag) ? `${tag}{#-#}` : `${tag.slice(0, -2)}-${tag.slice(-2)}`,
      stop: '{##}',
      takesLineBreak: (tag) => trimBlocks === true && isBlock(tag),
      takesIndentation: (tag) => lstripBlocks === true && isBlock(tag),
    }).join('');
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
    const isMarkup = value.kind === 'call' && this.syntaxOf(value) === 'markup';
    const isRaw = !step.escape && !isMarkup && value.kind !== 'embed' && value.kind !== 'loop';
    this.tag(
      `{{ ${isRaw ? `${this.operand(value)} | safe` : this.value(isMarkup ? (value.args[0] as Value) : value)} }}`,
    );
  }

  protected condition({ cases, otherwise }: IfStep): void {
    for (const [index, { test, body }] of cases.entries()) {
      this.tag(`{% ${index === 0 ? 'if' : 'elif'} ${this.test(test)} %}`);
      this.steps(body);
    }
    if (otherwise.length > 0) this.tag('{% else %}');
    this.steps(otherwise);
    this.tag('{% endif %}');
  }

  protected each(step: EachStep): void {
    this.declare(step.outliving ?? [], step.body);
    const list = this.value(step.list);
    if (step.variable === undefined) this.keepName(step.item, step.body);
    else this.keptNames.set(step.item, this.variable(step.variable));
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

  protected override let({ binding, value }: Step & { kind: 'let' }): void {
    const code = this.neverUndefined(value);
    this.tag(`{% set ${this.nameOf(binding)} = ${code} %}`);
  }

  protected override capture({ binding, body }: Step & { kind: 'capture' }): void {
    const [only, other] = body.filter(({ kind }) => kind !== 'space');
    if (only?.kind === 'include' && only.part?.macro && !other) {
      this.expansions.set(binding, this.macroCall(only));
      return;
    }
    if (binding.isVariable) this.keptNames.set(binding, this.variable(binding.hint));
    this.tag(`{% set ${this.nameOf(binding)} %}`);
    this.steps(body);
    this.tag('{% endset %}');
  }

  protected override assign({ name, value, isTaken }: Step & { kind: 'assign' }): void {
    if (isTaken || !this.job.hiding)
      this.tag(`{% set ${this.variable(name)} = ${this.value(value)} %}`);
    else this.set({ name, value });
    if (!isTaken && this.job.hiding) this.declared.add(name);
  }

  protected override evaluate({ value }: Step & { kind: 'evaluate' }): void {
    this.tag(`{% set _ = ${this.value(value)} %}`);
  }

  protected override define({ part }: Step & { kind: 'define' }): void {
    const { steps, parameters } = this.job.routineOf(part.source);
    const { declared } = this;
    this.tag(
      `{% macro ${this.variable(`${part.macro}`)}(${parameters.map((name) => this.variable(name)).join(', ')}) %}`,
    );
    this.declared = new Set();
    this.macroDepth++;
    this.steps(steps);
    this.macroDepth--;
    this.declared = declared;
    this.tag('{% endmacro %}');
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
  optionsFor: (steps) => ({
    ...(wantsTrimming(steps) && { trimBlocks: true }),
    ...(wantsUnindenting(steps) && { lstripBlocks: true }),
  }),
  importsMacros: true,
  isVariable,
  print: (job) => new NunjucksPrinter(job).print(),
};
