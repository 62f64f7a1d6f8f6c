import { call, helperFrom, literal } from '../portable/build.js';
import type { ComputedName, Helper, Value } from '../portable/form.js';
import { renaming } from '../portable/target-functions.js';
import type { Units } from '../read/unit.js';

/** Turns the computed names of old templates into those of the new ones. */
export class NewNames {
  /** The files whose new name is not their old one with the new extension. */
  private readonly exceptions: Record<string, string> = Object.create(null);
  private readonly usual: (name: unknown) => string;
  private readonly helper: Helper;

  constructor(
    private readonly units: Units,
    private readonly extension: string,
  ) {
    this.usual = renaming(extension, {});
    const made = {
      maker: helperFrom(import.meta.url, renaming),
      args: [extension, this.exceptions],
    };
    this.helper = { name: 'newName', run: this.usual, made };
  }

  /** The pieces of the new name. */
  of({ pieces, choices }: ComputedName): readonly Value[] {
    const odd = [...choices].flatMap(([name, { file }]) => {
      const target = this.units.get(file)?.report.target;
      return target === undefined || target === this.usual(name) ? [] : [[name, target] as const];
    });
    const last = pieces.at(-1);
    const ending = last?.kind === 'literal' ? `${last.value}` : '';
    if (odd.length === 0 && /\.[^./]*$/.test(ending))
      return [...pieces.slice(0, -1), literal(ending.replace(/\.[^./]*$/, this.extension))];
    if (last && pieces.length === 1 && ending !== '') return [literal(this.usual(ending))];
    const others = [...this.units.values()].flatMap(({ part, report: { file, target } }) =>
      part || target === this.usual(file) ? [] : [[file, target]],
    );
    Object.assign(this.exceptions, Object.fromEntries([...others, ...odd]));
    return [
      call(this.helper, last && pieces.length === 1 ? last : { kind: 'list', items: pieces }),
    ];
  }
}
