import type { CompileContext, Driver } from '../../core/driver.js';
import type { Source } from '../../core/source.js';
import type { Helper, PortableTemplate } from './form.js';

/** A function of `helpers.mjs` that shows the params to the new templates as the old ones saw them. */
export interface View {
  /** It is called with `settings`, and with `helpers` if there are any, and gives that function. */
  readonly maker: Helper;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly helpers?: readonly Helper[];
  /** What the templates rely on it for, in words. */
  readonly rules: readonly string[];
  /** The names whose values are asked for a method or looped over, which `safe()` text cannot be. */
  readonly objectNames?: ReadonlySet<string>;
  /** The params that mean something else as a function than as its result, and so must be values. */
  readonly eagerNames?: ReadonlySet<string>;
  /** For the proof: these show one value, and give what a shown value stands for. */
  readonly show?: Helper;
  readonly restore?: Helper;
  /** Params that the old config gives to every page, and where it has them. */
  readonly presets?: {
    readonly path: readonly string[];
    readonly values: Readonly<Record<string, unknown>>;
  };
}

/** What a dialect supplies so that it can be migrated. */
export interface PortableDialect<Reader extends Driver = Driver> {
  lower(driver: Reader, source: Source, context: CompileContext): PortableTemplate;
  /** Gets all the files of a migration, before any of them is lowered. */
  survey?(driver: Reader, sources: readonly Source[], context: CompileContext): void;
  /** The view on which the calls with a `syntax` rely, once all files are lowered. */
  view?(driver: Reader): View;
  /** Whether includes see and may share all variables, so that `settleVariables` must follow them. */
  readonly hasDynamicScope?: boolean;
  /** A variable that the engine itself sets for each page, whatever the params. */
  readonly pageVariable?: string;
  /** True if no template can change the data that it is given, which saves the proof copies. */
  readonly onlyReads?: boolean;
  /** Driver options for the proof that turn complaints about the data off, and change no output. */
  readonly lenientOptions?: Readonly<Record<string, unknown>>;
  /** Driver options under which a part runs alone, with nothing put around it. */
  readonly partOptions?: Readonly<Record<string, unknown>>;
}
