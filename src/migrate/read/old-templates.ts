import { mergeConfig } from '../../../config/merge.js';
import type { ParsedConfig } from '../../../config/schema.js';
import { isRecord } from '../../../config/values.js';
import type { BranchObserver } from '../../compiler/generator/generator.js';
import type { Position, Tree } from '../../compiler/tree.js';
import type { TreeDriver } from '../../compiler/tree-driver.js';
import type { CompileContext, Compiled, Driver, DriverClass } from '../../core/driver.js';
import { TemplateError } from '../../core/errors.js';
import { readingConfig } from '../../core/failures.js';
import type { DriverSettings } from '../../core/lookup/driver-settings.js';
import { resolveSettings } from '../../core/lookup/settings.js';
import type { Source } from '../../core/source.js';
import { Templates } from '../../core/templates.js';
import type { ComponentHandler, Config } from '../../core/types.js';
import type { PortableDialect, View } from '../portable/dialect.js';
import type { PortableTemplate } from '../portable/form.js';
import { sourceIfReadable } from './choose-templates.js';
import type { MigrationPlatform } from './platform.js';
import { standIn } from './stand-in.js';

/** The proof runs no component of the application: it compares the calls. */
export const echoComponent: ComponentHandler = ({ name }, args) => standIn(name)(...args);

function withValueAt(object: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  const copy = isRecord(object) ? { ...object } : {};
  return { ...copy, [key]: withValueAt(copy[key], rest, value) };
}

/** A branch of the old template, as its own compiled code reports it. */
export interface SourceBranch {
  readonly at: Position;
  isTaken: boolean;
}

/** Trees that stand for no file, by the text under which each is loaded. */
export type Trials = ReadonlyMap<string, () => Tree>;

/** A value for a place in the config. */
export type Replacement = readonly [configPath: readonly string[], value: unknown];

interface Compiling {
  driver: Driver;
  source: Source;
  context: CompileContext;
}

/** A driver that tells of what it compiles and, if it is one of our dialects, of its branches. */
function observedDriver(
  Base: DriverClass,
  observer: BranchObserver | undefined,
  onCompile: (compiling: Compiling) => void,
  trials: Trials,
): DriverClass {
  return class extends Base {
    protected readonly observer = observer;

    parse(source: Source, context: CompileContext): Tree {
      const trial = source.file === undefined ? trials.get(source.text) : undefined;
      return trial?.() ?? (Base.prototype as TreeDriver).parse.call(this, source, context);
    }

    compile(source: Source, context: CompileContext): Compiled {
      onCompile({ driver: this, source, context });
      return Base.prototype.compile.call(this, source, context);
    }
  };
}

/** The templates of one type, as they render today. */
export class OldTemplates {
  readonly driverSettings: DriverSettings;
  readonly dialect: PortableDialect;
  /** The branches of each file that has been compiled for the proof, by offset and outcome. */
  readonly branches = new Map<string | undefined, Map<string, SourceBranch>>();
  private readonly config: ParsedConfig;
  private readonly reading: Templates;
  private compiled: Compiling | undefined;

  constructor(
    readonly platform: MigrationPlatform,
    readonly type: string,
    given: ParsedConfig,
    root: string,
  ) {
    const { hooks, named, sources, ...kept } = given;
    const includePaths = given.includePaths ? [...given.includePaths, root] : [root];
    this.config = { ...kept, type: [type], includePaths, layout: false, reload: false };
    const { drivers } = readingConfig(() => resolveSettings(this.config, platform));
    this.driverSettings = drivers.get(type) as DriverSettings;
    const loadDialect = platform.dialects.get(type);
    if (!loadDialect) {
      const reason = `Templates of the type "${type}" are code, which cannot be read for this`;
      throw new TemplateError(`${reason}. These can: ${[...platform.dialects.keys()].join(', ')}`);
    }
    this.dialect = loadDialect();
    const uncached = { drivers: { [type]: { objectCaching: false } } };
    this.reading = this.templates(mergeConfig(this.config, uncached));
  }

  get escapes(): boolean {
    return this.compiled?.driver.escape === 'html';
  }

  /** Compiles a file, so that its faults show as they do in use, and gives its portable form. */
  read(path: string): PortableTemplate & { source: Source } {
    this.reading.load(path);
    const { driver, source, context } = this.compiled as Compiling;
    return { ...this.dialect.lower(driver, source, context), source };
  }

  /** Shows the dialect all the files, if it needs to know them before it lowers any. */
  survey(paths: readonly string[]): void {
    if (!this.dialect.survey) return;
    const sources = paths.flatMap((path) => sourceIfReadable(path, this.driverEncoding()) ?? []);
    const { driver, context } = this.anyCompiling();
    this.dialect.survey(driver, sources, context);
  }

  view(): View | undefined {
    return this.dialect.view?.(this.anyCompiling().driver);
  }

  private driverEncoding(): string | undefined {
    return this.anyCompiling().driver.encoding ?? this.config.encoding;
  }

  private anyCompiling(): Compiling {
    if (!this.compiled) this.reading.load({ string: '' });
    return this.compiled as Compiling;
  }

  /** For the proof: they report their branches. With `trials`, they are for those and not for pages. */
  observed(replacements: readonly Replacement[], trials: Trials = new Map()): Templates {
    const { lenientOptions, partOptions } = this.dialect;
    const options = { ...lenientOptions, ...(trials.size > 0 && partOptions) };
    const config = replacements.reduce(
      (sofar, [path, value]) => withValueAt(sofar, path, value) as ParsedConfig,
      mergeConfig(this.config, { drivers: { [this.type]: options } }),
    );
    return this.templates(config, trials, (at, outcome) => {
      const known = this.branches.get(at.source.file) ?? new Map<string, SourceBranch>();
      const key = `${at.offset} ${outcome}`;
      const branch = known.get(key) ?? { at, isTaken: false };
      this.branches.set(at.source.file, known.set(key, branch));
      return () => {
        branch.isTaken = true;
      };
    });
  }

  private templates(
    config: ParsedConfig,
    trials: Trials = new Map(),
    observer?: BranchObserver,
  ): Templates {
    const Observed = observedDriver(
      this.driverSettings.driverClass,
      observer,
      (compiling) => {
        if (!observer) this.compiled = compiling;
      },
      trials,
    );
    const given = (config as Config).customDrivers ?? [];
    const others = Array.isArray(given)
      ? Object.fromEntries(given.map((one) => [one.type, one]))
      : given;
    const customDrivers = { ...others, [this.type]: Observed };
    return new Templates(
      { ...config, customDrivers, componentHandler: echoComponent },
      this.platform,
    );
  }
}
