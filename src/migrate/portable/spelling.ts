import { isRecord } from '../../../config/values.js';
import type { Step, Value } from './form.js';
import { mapOperands, mapStep } from './traverse.js';

/** How the sample data spells its keys, for dialects in which a name matches in any case. */
export class Spellings {
  /** By the lower-cased key, alone and behind its parent's. The first sample to have it wins. */
  private readonly known = new Map<string, string>();

  constructor(
    samples: readonly unknown[],
    private readonly others?: Spellings,
  ) {
    for (const sample of samples) this.learn(sample, '');
  }

  private of(parent: string, lower: string): string | undefined {
    const own = this.known.get(`${parent}\0${lower}`) ?? this.known.get(lower);
    return own ?? this.others?.of(parent, lower);
  }

  /** The spelling in which a name that no sample has was first written. */
  private first(name: string): string {
    if (this.others) return this.others.first(name);
    this.known.set(name.toLowerCase(), name);
    return name;
  }

  /** Settles every any-case name, and enters its spelling in `respelled`. */
  apply(steps: readonly Step[], respelled: Set<string>): Step[] {
    const listNames = new Map<object, string>();
    const parentOf = (value: Value): string => {
      if (value.kind === 'local') return listNames.get(value.binding) ?? '';
      if (value.kind === 'fallback') return parentOf(value.value);
      if (value.kind === 'call') return value.args[0] ? parentOf(value.args[0]) : '';
      return value.kind === 'param' || value.kind === 'field' ? value.name.toLowerCase() : '';
    };
    const spell = (given: Value): Value => {
      const value = mapOperands(given, spell);
      if ((value.kind !== 'param' && value.kind !== 'field') || !value.anyCase) return value;
      const lower = value.name.toLowerCase();
      const parent = value.kind === 'field' ? parentOf(value.object) : '';
      const name =
        this.of(parent, lower) ?? (value.anyCase === 'keep' ? this.first(value.name) : lower);
      respelled.add(name);
      return { ...value, name, anyCase: false };
    };
    const spellAll = (body: readonly Step[]): Step[] =>
      body.map((step) => {
        if (step.kind === 'each') listNames.set(step.item, parentOf(step.list));
        return mapStep(step, spell, spellAll);
      });
    return spellAll(steps);
  }

  private learn(data: unknown, parent: string): void {
    if (Array.isArray(data)) for (const item of data) this.learn(item, parent);
    if (!isRecord(data)) return;
    for (const [key, value] of Object.entries(data)) {
      const lower = key.toLowerCase();
      for (const name of [`${parent}\0${lower}`, lower]) {
        if (!this.known.has(name)) this.known.set(name, key);
      }
      this.learn(value, lower);
    }
  }
}
