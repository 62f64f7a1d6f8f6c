import { type Compiled, Driver, type DriverSetup, type Source } from '../../src/core/driver-kit.js';
import { words } from '../shared/options.js';
import { HANDLEBARS_MODULE, type HandlebarsModule } from './engine.js';
import { Environment } from './runtime/environment.js';

export default class HandlebarsDriver extends Driver {
  static override readonly type: string = 'handlebars';
  static override readonly extensions: readonly string[] = ['.hbs', '.handlebars'];
  static override readonly packages: readonly string[] = ['handlebars'];
  static override readonly nativeOptions: readonly string[] = words(`
    allowCallsToHelperMissing allowedProtoMethods allowedProtoProperties
    allowProtoMethodsByDefault allowProtoPropertiesByDefault assumeObjects compat data decorators
    destName explicitPartialContext helpers ignoreStandalone knownHelpers knownHelpersOnly
    noEscape partials preventIndent srcName strict stringParams trackIds`);

  readonly #environment: Environment;

  constructor(setup: DriverSetup) {
    super(setup);
    const engine = this.require<{ default?: HandlebarsModule }>(HANDLEBARS_MODULE);
    this.#environment = new Environment(engine.default ?? (engine as HandlebarsModule), this);
  }

  compile(source: Source): Compiled {
    return this.#environment.compile(source);
  }
}
