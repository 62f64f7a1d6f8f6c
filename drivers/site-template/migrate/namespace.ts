import type { Position } from '../../../src/compiler/tree.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { Step, Value } from '../../../src/migrate/portable/form.js';
import { siteHelpers } from './helpers.js';

const { call, literal } = build;

/** A name that `t:set` has set: the local that holds it, and its value without that local. */
interface SetName {
  readonly local: Value;
  readonly spelledOut: Value;
}

/** One step of a name. A plain property would not do: it may be a method, or a key of a Map. */
export function keyOf(object: Value, key: string): Value {
  if (object.kind === 'params') return build.param(key);
  if (object.kind === 'literal' || object.kind === 'loop') return literal(null);
  return call(siteHelpers.member, object, literal(key));
}

/** What is known of a namespace at one point of a template. */
export class Namespace {
  /** `amended` stands in for `own` once a name has been set that only the data knows. */
  constructor(
    readonly own: Value,
    private readonly names = new Map<string, SetName>(),
    public amended?: Value,
  ) {}

  copy(): Namespace {
    return new Namespace(this.own, new Map(this.names), this.amended);
  }

  get(name: string): Value {
    return this.names.get(name)?.local ?? this.below(name);
  }

  /** The namespace as one value, with all that has been set in it. */
  whole(): Value {
    return [...this.names].reduce(
      (below, [name, { local }]): Value => call(siteHelpers.amend, below, literal(name), local),
      this.amended ?? this.own,
    );
  }

  set(at: Position, name: string, value: Value): Step {
    const binding = { hint: name };
    this.names.set(name, { local: build.local(binding), spelledOut: value });
    return { kind: 'let', at, binding, value };
  }

  setComputed(at: Position, name: Value, text: string): Step {
    const value = call(siteHelpers.amend, this.whole(), name, literal(text));
    const binding = { hint: 'names' };
    this.amended = build.local(binding);
    this.names.clear();
    return { kind: 'let', at, binding, value };
  }

  /** Takes over what was set in `inner`, a copy, which only happened if `test` held. */
  merge(at: Position, test: Value, inner: Namespace): Step[] {
    return [...inner.names].flatMap(([name, after]) => {
      const before = this.names.get(name);
      if (before === after) return [];
      const otherwise = before?.spelledOut ?? this.below(name);
      return this.set(at, name, build.choose(at, test, after.spelledOut, otherwise));
    });
  }

  private below(name: string): Value {
    return this.amended
      ? call(siteHelpers.member, this.amended, literal(name))
      : keyOf(this.own, name);
  }
}
