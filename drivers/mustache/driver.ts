import { SizeGuard } from '../../src/compiler/runtime/size-guard.js';
import {
  type Compiled,
  ConfigError,
  Driver,
  type DriverSetup,
  type Source,
} from '../../src/core/driver-kit.js';
import { configureEngine, escapeOption, requireVersion } from '../shared/options.js';
import { escaperWith, printerWith, printText } from '../shared/print.js';
import type { MustacheModule, Settings } from './engine.js';
import { MustacheTemplate } from './runtime/template.js';

const printEscaped = printerWith(
  escaperWith({ "'": '&#39;', '/': '&#x2F;', '`': '&#x60;', '=': '&#x3D;' }),
);

function delimitersOf(tags: unknown = ['{{', '}}']): [string, string] {
  const pair: unknown = typeof tags === 'string' ? tags.trim().split(/\s+/) : tags;
  const isText = (tag: unknown): boolean => typeof tag === 'string' && tag !== '';
  if (Array.isArray(pair) && pair.length === 2 && pair.every(isText)) return [pair[0], pair[1]];
  throw new ConfigError('drivers.mustache.tags', "Expected two delimiters, such as ['<%', '%>']");
}

export default class MustacheDriver extends Driver {
  static override readonly type: string = 'mustache';
  static override readonly extensions: readonly string[] = ['.mustache'];
  static override readonly packages: readonly string[] = ['mustache'];
  static override readonly nativeOptions: readonly string[] = ['configure', 'escape', 'tags'];

  readonly #settings: Settings;

  constructor(setup: DriverSetup) {
    super(setup);
    const engine = this.require<MustacheModule>('mustache');
    requireVersion(this, 'mustache', engine.version, '4.0.0');
    this.#configure();
    const writer = new engine.Writer();
    // Its cache never evicts.
    writer.templateCache = undefined;
    this.#settings = {
      writer,
      tags: delimitersOf(this.native.tags),
      print: escapeOption(this, 'escape') ?? (this.escape === 'html' ? printEscaped : printText),
      guard: new SizeGuard(this),
      helpers: this.helpers,
      embedNames: this.options.embedTagName,
    };
  }

  compile(source: Source): Compiled {
    return new MustacheTemplate(source, this.#settings);
  }

  /** Mustache has no instance, only two global settings. `configure` gets this driver's own. */
  #configure(): void {
    const settings = Object.seal({ tags: this.native.tags, escape: this.native.escape });
    configureEngine(this, settings);
    Object.assign(this.native, settings);
  }
}
