import type { Position } from '../../../src/compiler/tree.js';
import { local, param } from '../../../src/migrate/portable/build.js';
import type { Binding, Value } from '../../../src/migrate/portable/form.js';

/*
 * Template Toolkit's variables outlive loops and PROCESS, and not INCLUDE. Most templates never
 * notice, so each construct is first written in the plain way, and the variables that this would
 * get wrong are put in doubt. Reading one records a need for the exact way, and the file is
 * lowered again until nothing new is learnt.
 */

export function siteOf({ source, offset }: Position, detail = ''): string {
  return `${detail} ${offset} ${source.file}`;
}

/** What earlier passes over a file have learnt, as sets by topic. They only grow. */
export class Facts {
  count = 0;
  private readonly topics = new Map<string, Set<string>>();

  about(topic: string): ReadonlySet<string> {
    return this.topics.get(topic) ?? new Set();
  }

  add(topic: string, fact: string): void {
    const known = this.topics.get(topic) ?? new Set();
    if (!known.has(fact)) this.count++;
    this.topics.set(topic, known.add(fact));
  }

  needs(site: string): boolean {
    return this.about('needs').has(site);
  }

  need(site: string): void {
    this.add('needs', site);
  }
}

/** What is known of the variables at one point. It is never changed, only replaced. */
export interface Knowledge {
  /** Each is a variable and a site, with a tab between them. */
  readonly doubts: readonly string[];
  /** The variables that are set on every way here. */
  readonly assigned: readonly string[];
}

export function eitherOf(first: Knowledge, ...others: Knowledge[]): Knowledge {
  return {
    doubts: [...new Set([first, ...others].flatMap(({ doubts }) => doubts))],
    assigned: first.assigned.filter((name) => others.every((one) => one.assigned.includes(name))),
  };
}

/** A name that stands for a fixed value, until `site` needs it to be a variable. */
export interface Local {
  readonly value: Value;
  readonly site: string;
}

/** The variables of a file or of a macro. */
export class Scope {
  known: Knowledge = { doubts: [], assigned: [] };
  locals = new Map<string, Local>();
  /** What it takes from outside. */
  readonly reads = new Set<string>();
  /** Whether it reads more than that, as a recursion may. */
  readsAnything = false;
  /** What a PROCESS of it would change for the caller. */
  writes = new Set<string>();
  /** What the new template sets. */
  sets = new Set<string>();
  /** The loops around this point that make variables of the keys of their items. */
  readonly importers: string[] = [];

  constructor(
    readonly facts: Facts,
    /** A macro sees no variables, so all that it reads becomes a parameter. */
    readonly parameters?: Map<string, Binding>,
  ) {}

  has(name: string): boolean {
    return this.locals.has(name) || this.known.assigned.includes(name);
  }

  /** Asks for the exact way wherever the plain one may have got this variable wrong. */
  dispel(name: string): void {
    for (const doubt of this.known.doubts) {
      if (doubt.startsWith(`${name}\t`)) this.facts.need(doubt.slice(name.length + 1));
    }
  }

  readAnything(): void {
    this.readsAnything = true;
    for (const doubt of this.known.doubts) this.facts.need(doubt.slice(doubt.indexOf('\t') + 1));
    for (const name of this.locals.keys()) this.unfix(name);
  }

  read(name: string): Value {
    this.dispel(name);
    for (const site of this.importers) this.facts.add(site, name);
    const fixed = this.locals.get(name);
    if (fixed) return fixed.value;
    if (!this.has(name)) this.reads.add(name);
    if (!this.parameters) return param(name);
    const binding = this.parameters.get(name) ?? { hint: name };
    this.parameters.set(name, binding);
    return local(binding);
  }

  /** For what only a true variable will do. */
  unfix(name: string): void {
    const fixed = this.locals.get(name);
    if (fixed) this.facts.need(fixed.site);
  }

  /** The name has a new value, which the new template has too. */
  settle(name: string): void {
    const doubts = this.known.doubts.filter((doubt) => !doubt.startsWith(`${name}\t`));
    this.known = { ...this.known, doubts };
  }

  write(name: string): void {
    this.unfix(name);
    this.settle(name);
    this.facts.add('variables', name);
    this.writes.add(name);
    this.sets.add(name);
    if (!this.known.assigned.includes(name)) {
      this.known = { ...this.known, assigned: [...this.known.assigned, name] };
    }
  }

  /** The name may have a new value, or may have kept its own with all the doubts about it. */
  mayWrite(name: string): void {
    const { known } = this;
    this.write(name);
    this.known = known;
  }

  doubt(name: string, site: string): void {
    this.known = { ...this.known, doubts: [...this.known.doubts, `${name}\t${site}`] };
  }

  /** The old template changes a variable, and the new one only if `site` needs it. */
  missWrite(name: string, site: string): void {
    this.unfix(name);
    this.facts.add('variables', name);
    this.writes.add(name);
    this.doubt(name, site);
  }

  /** Lowers a body that runs any number of times. */
  repeated<Result>(site: string, lower: () => Result): Result {
    const before = this.known;
    this.known = eitherOf(before, { ...before, doubts: [...this.facts.about(site)] });
    const result = lower();
    for (const doubt of this.known.doubts) this.facts.add(site, doubt);
    this.known = eitherOf(before, this.known);
    return result;
  }
}

/** Whether a variable may hold HTML, as far as its own file shows. A WRAPPER's `content` does. */
export function expectsMarkup({ facts }: Scope, name: string): boolean {
  return name === 'content' || facts.about('markup').has(name);
}
