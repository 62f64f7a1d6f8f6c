import { isAbsolute } from 'node:path';
import { TreeDriver } from '../compiler/tree-driver.js';
import { TemplateError, TemplateNotFoundError } from '../core/errors.js';
import { codeKey, evaluate } from '../core/generated-code.js';
import type { Host } from '../core/host.js';
import type { Platform } from '../core/lookup/registry.js';
import type { Config } from '../core/types.js';
import { functionText } from './function-text.js';
import { inlinePartialsIn } from './inline-partials.js';
import type { Relocation } from './relocate.js';
import type { Unit } from './survey.js';
import { type Variant, variantsOf } from './variant.js';

const BUILT_IN_HELPERS = ['slot', 'useLayout'];
const TWO_BODIES =
  'It cannot be built, as named configs compile it differently, through their filters or plugins';

/** Compiles templates as the built config will, among the build's files, and keeps their code. */
export class Recorder {
  /** The text of each function, by its key. */
  readonly functions = new Map<string, string>();
  private readonly bodies = new Map<string, string>();
  private readonly platform: Platform;
  private inlinePartials = new Set<string>();

  constructor(
    private readonly config: Config,
    platform: Platform,
    private readonly relocation: Relocation,
  ) {
    const host: Host = {
      ...platform.host,
      build: 'recording',
      makeFunction: (parameters, body, identity = body) => {
        const made = evaluate(parameters, body);
        const key = codeKey(parameters, identity);
        if ((this.bodies.get(key) ?? body) !== body) throw new TemplateError(TWO_BODIES);
        this.bodies.set(key, body);
        if (!this.functions.has(key)) this.functions.set(key, functionText(parameters, body));
        return made;
      },
    };
    this.platform = { ...platform, host };
  }

  /** Takes the units of each variant of the config. */
  record(unitsOfEach: readonly (readonly Unit[])[]): void {
    this.inlinePartials = inlinePartialsIn(unitsOfEach.flat().map(({ source }) => source.text));
    const variants = variantsOf(this.config, this.platform);
    const guessed = variantsOf(this.withEveryWordAHelper(unitsOfEach.flat()), this.platform);
    for (const [index, units] of unitsOfEach.entries()) {
      const [usual, other] = [variants[index], guessed[index]] as [Variant, Variant];
      for (const unit of units) {
        this.compile(usual, unit);
        if (!(usual.driverOf(unit.type) instanceof TreeDriver)) continue;
        this.compile(other, { ...unit, mustCompile: false });
      }
    }
  }

  /**
   * Some dialects read `a(b)` or `a: b` in one way if there is a helper `a`, and in another if not.
   * Helpers are added after the build, so it holds the code of both readings.
   */
  private withEveryWordAHelper(units: readonly Unit[]): Config {
    const words = new Set(units.flatMap(({ source }) => source.text.match(/\w+/g) ?? []));
    for (const name of BUILT_IN_HELPERS) words.delete(name);
    const helpers = Object.fromEntries([...words].map((word) => [word, String]));
    return { ...this.config, helpers: { ...helpers, ...this.config.helpers } };
  }

  private compile(variant: Variant, { type, source: real, mustCompile }: Unit): void {
    const file = real.file as string;
    const source = isAbsolute(file) ? { ...real, file: this.relocation.path(file) } : real;
    const { cache } = variant;
    const driver = variant.driverOf(type);
    try {
      const { compiled } = cache.compile({ driver, source });
      for (const { name, place, role = 'partial' } of compiled.includes?.() ?? []) {
        if (this.inlinePartials.has(name)) continue;
        const tried: string[] = [];
        if (cache.finder.findInclude(driver, name, place.source, role, tried)) continue;
        throw new TemplateNotFoundError(name, tried, { place });
      }
    } catch (thrown) {
      if (mustCompile || !(thrown instanceof TemplateError)) throw thrown;
    }
  }
}
