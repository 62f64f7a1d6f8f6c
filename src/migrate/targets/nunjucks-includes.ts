import type { Entry, IncludeStep, Value } from '../portable/form.js';
import { breakBefore } from '../portable/margins.js';
import { allSteps, allValues, assignedBy, includedBy, subvalues } from '../portable/traverse.js';
import { isVariable, NunjucksExpressions, quoted } from './nunjucks-expressions.js';

const MOST_SETS_IN_A_LINE = 2;

/** Variables, includes and the calls of macros. An include of Nunjucks takes no arguments. */
export abstract class NunjucksIncludes extends NunjucksExpressions {
  protected macroDepth = 0;
  private readonly setInLoops = new Set(
    allSteps(allSteps(this.job.steps).filter(({ kind }) => kind === 'each')).flatMap(assignedBy),
  );

  /** Nunjucks looks further out for a variable that is undefined. */
  protected neverUndefined(value: Value): string {
    const own = this.resolved(value);
    if (!this.job.hiding) {
      const mayBeMissing = ['param', 'field', 'local', 'call'].includes(own.kind);
      return mayBeMissing ? `${this.operand(own)} | default(null)` : this.value(own);
    }
    const isRead =
      value.kind === 'call'
        ? own !== value && own.kind !== 'not' && this.syntaxOf(own) !== '=='
        : ['param', 'field', 'local', 'and', 'or'].includes(own.kind);
    const last =
      own.kind === 'or'
        ? own.right
        : this.syntaxOf(own) === 'or' && own.kind === 'call' && own.args[1];
    const isSure = last && (last.kind === 'literal' || last.kind === 'hash');
    return isRead && !isSure ? `${this.operand(own)} | default("")` : this.value(value);
  }

  protected set({ name, value }: Entry): void {
    this.tag(`{% set ${this.variable(name)} = ${this.valueToSet({ name, value })} %}`);
  }

  protected include(step: IncludeStep): void {
    const { body, part, imports, at } = step;
    if (part?.macro)
      this.tag(
        `{{ ${this.macroCall(step)}${step.isOptional ? ` if ${this.variable(part.macro)}` : ''} }}`,
      );
    else if (imports) this.import(step, imports);
    else if (body && step.bindings.some(({ name }) => !isVariable(name))) this.inline(step);
    else {
      const bindings = step.bindings.filter((one) => !this.isSetAlready(one));
      const inUse = step.stillRead ? this.namesInUse(step) : this.namesThatSetWouldChange();
      const scoped = this.bind(
        bindings,
        inUse,
        bindings.length > MOST_SETS_IN_A_LINE ? breakBefore(at) : '',
      );
      // A loop of one round sets a name for the include alone.
      for (const [name, code] of scoped) this.tag(`{% for ${name} in [${code}] %}`);
      this.tag(`{% include ${this.nameOfFile(step)}${step.isOptional ? ' ignore missing' : ''} %}`);
      for (const _ of scoped) this.tag('{% endfor %}');
    }
  }

  /** A macro sees only the params, so it is given each variable that it may read. */
  protected macroCall(step: IncludeStep): string {
    const { part, bindings } = step;
    const routines = includedBy(step).map((source) => this.job.routineOf(source));
    const includesAny = routines.some(({ steps }) =>
      allSteps(steps).some(({ kind }) => kind === 'include'),
    );
    const codeOf = (name: string): string => {
      const given = bindings.find((one) => one.name === name)?.value;
      if (!given) return this.variable(name);
      return includesAny ? this.neverUndefined(given) : this.value(given);
    };
    const positional = (part?.parameters ?? []).map(codeOf);
    while (positional.at(-1) === 'undefined') positional.pop();
    const read = new Set(routines.flatMap(({ parameters }) => parameters));
    const names = new Set(
      [...bindings.map(({ name }) => name), ...read].filter(
        (name) => read.has(name) && !part?.parameters?.includes(name),
      ),
    );
    const named = [...names].map((name) => `${this.variable(name)}=${codeOf(name)}`);
    return `${this.variable(`${part?.macro}`)}(${[...positional, ...named].join(', ')})`;
  }

  private valueToSet({ name, value }: Entry): string {
    const isInner = this.loops.length + this.macroDepth > 0;
    const mayShowOther =
      isInner || this.setInLoops.has(name) || (this.job.hiding?.has(name) ?? true);
    return mayShowOther ? this.neverUndefined(value) : this.value(value);
  }

  private isSetAlready({ name, value: given }: Entry): boolean {
    const value = this.resolved(given);
    if (value.kind === 'param') return value.name === name;
    return (
      value.kind === 'local' &&
      this.loops.some(({ item, variable }) => item === value.binding && variable === name)
    );
  }

  /** Sets the names that are free, and gives the others with the code of their values. */
  private bind(
    bindings: readonly Entry[],
    inUse: ReadonlySet<string>,
    lineBreak: string,
  ): [string, string][] {
    const scoped = bindings.filter(({ name }) => inUse.has(name));
    const held = scoped.map(({ name, value }): [string, string] => {
      const code = this.neverUndefined(value);
      const readsOthers = this.readBy([value]).some(
        (one) => one !== name && inUse.has(one) && scoped.some((other) => other.name === one),
      );
      const isSafe =
        scoped.length === 1 ||
        (!readsOthers && !subvalues(value).some(({ kind }) => kind === 'loop'));
      if (
        isSafe &&
        !this.readBy([value]).some(
          (one) => one !== name && bindings.some((other) => other.name === one),
        )
      )
        return [this.variable(name), code];
      // Every value is worked out before any name changes.
      const own = this.newName(`${name}Value`);
      this.tag(`{% set ${own} = ${code} %}`);
      this.space(lineBreak);
      return [this.variable(name), own];
    });
    for (const binding of bindings.filter(({ name }) => !inUse.has(name))) {
      this.set(binding);
      this.space(lineBreak);
    }
    return held;
  }

  private readBy(values: readonly Value[]): string[] {
    return values
      .flatMap((value) => subvalues(value))
      .flatMap((one) => {
        if (one.kind === 'param') return one.name;
        return one.kind === 'local'
          ? (this.loops.find(({ item }) => item === one.binding)?.variable ?? [])
          : [];
      });
  }

  /** The bindings that are read afterwards, or by a later binding. */
  private namesInUse({ bindings, stillRead = [], computed }: IncludeStep): ReadonlySet<string> {
    const isReadLater = ({ name }: Entry, index: number): boolean =>
      this.readBy([
        ...bindings.slice(index + 1).map(({ value }) => value),
        ...(computed?.pieces ?? []),
      ]).includes(name);
    return new Set([...stillRead, ...bindings.filter(isReadLater).map(({ name }) => name)]);
  }

  private nameOfFile({ source, computed }: IncludeStep): string {
    if (!computed) return quoted(this.job.pathOf(source));
    return this.job
      .newName(computed)
      .map((piece) => this.operand(piece))
      .join(' ~ ');
  }

  /** The file has nothing but macros, and the white space between them. */
  private import({ source }: IncludeStep, names: readonly string[]): void {
    this.tag(
      `{% from ${quoted(this.job.pathOf(source))} import ${names.map((name) => this.variable(name)).join(', ')} with context %}`,
    );
    for (const step of this.job.routineOf(source).steps)
      if (step.kind === 'text') this.text(step.text);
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
}
