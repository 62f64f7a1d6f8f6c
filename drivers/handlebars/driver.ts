import { type Compiled, Driver, type DriverSetup, type Source } from '../../src/core/driver-kit.js';
import { requireVersion } from '../shared/options.js';
import { HANDLEBARS_MODULE, type Instance, SINGLE_FILE_MODULE } from './engine.js';
import { extendsEngine, NATIVE_OPTIONS } from './options.js';
import { Environment } from './runtime/environment.js';

/** The polyfills in the single file leave this behind. */
const POLYFILL_STORE = '__core-js_shared__';

export default class HandlebarsDriver extends Driver {
  static override readonly type: string = 'handlebars';
  static override readonly extensions: readonly string[] = ['.hbs', '.handlebars'];
  static override readonly packages: readonly string[] = ['handlebars'];
  static override readonly nativeOptions: readonly string[] = NATIVE_OPTIONS;

  /** As in Handlebars, `helpers` and an object in `data` are options of a render. */
  static override compiledOptions(given: Readonly<Record<string, unknown>>): object {
    const { helpers: _, data, ...compiled } = given;
    return typeof data === 'boolean' ? { ...compiled, data } : compiled;
  }

  readonly #environment: Environment;

  constructor(setup: DriverSetup) {
    super(setup);
    const engine = this.#singleFile() ?? this.#exported();
    requireVersion(this, 'handlebars', engine.VERSION, '4.7.7');
    const handlebars = engine.create();
    // The application sets the level of `{{log}}` on the logger that it imports.
    handlebars.log = (...args) => this.#exported().log(...args);
    this.#environment = new Environment(handlebars, this, () => this.#exported());
  }

  override get changesParams(): boolean {
    return extendsEngine(this.native);
  }

  compile(source: Source): Compiled {
    return this.#environment.compile(source);
  }

  /** What the application gets from the package. */
  #exported(): Instance {
    const loaded = this.require<Instance & { default?: Instance }>(HANDLEBARS_MODULE);
    return loaded.default ?? loaded;
  }

  /** An application with code of its own in the engine needs the very classes that it imports. */
  #singleFile(): Instance | undefined {
    const { modules } = this.constructor as typeof Driver;
    if (extendsEngine(this.native) || modules[HANDLEBARS_MODULE]) return undefined;
    const hadStore = POLYFILL_STORE in globalThis;
    try {
      return this.require<Instance>(SINGLE_FILE_MODULE);
    } catch {
      // No bundle has it, and it does not load where generated code is forbidden.
      return undefined;
    } finally {
      if (!hadStore) Reflect.deleteProperty(globalThis, POLYFILL_STORE);
    }
  }
}
