import { type Compiled, Driver, type DriverSetup, type Source } from '../../src/core/driver-kit.js';
import { requireVersion } from '../shared/options.js';
import { HANDLEBARS_MODULE, type Instance } from './engine.js';
import { extendsEngine, NATIVE_OPTIONS } from './options.js';
import { Environment } from './runtime/environment.js';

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
    const loaded = this.require<Instance & { default?: Instance }>(HANDLEBARS_MODULE);
    const engine = loaded.default ?? loaded;
    requireVersion(this, 'handlebars', engine.VERSION, '4.7.7');
    this.#environment = new Environment(engine, this);
  }

  override get changesParams(): boolean {
    return extendsEngine(this.native);
  }

  compile(source: Source): Compiled {
    return this.#environment.compile(source);
  }
}
