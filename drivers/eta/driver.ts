import type * as EtaModule from 'eta';
import { SizeGuard } from '../../src/compiler/runtime/size-guard.js';
import {
  type Compiled,
  Driver,
  type DriverSetup,
  type IncludeRule,
  SafeHtml,
  type Source,
} from '../../src/core/driver-kit.js';
import { besideOrRooted, foldersIn } from '../shared/includes.js';
import { escapeOption, words } from '../shared/options.js';
import { escaperWith, printerWith, printText } from '../shared/print.js';
import { compileEta, type Settings } from './runtime.js';

const printEscaped = printerWith(escaperWith({ "'": '&#39;' }));

export default class EtaDriver extends Driver {
  static override readonly type: string = 'eta';
  static override readonly extensions: readonly string[] = ['.eta'];
  static override readonly packages: readonly string[] = ['eta'];
  static override readonly nativeOptions: readonly string[] = words(`
    autoEscape autoFilter autoTrim cache cacheFilepaths customTags debug defaultExtension
    escapeFunction filterFunction functionHeader outputFunctionName parse plugins rmWhitespace
    tags useWith varName views`);

  readonly #settings: Settings;

  constructor(setup: DriverSetup) {
    super(setup);
    const { Eta } = this.require<typeof EtaModule>('eta');
    const native: Partial<EtaModule.EtaConfig> = this.native;
    const { filterFunction = printText } = native;
    const eta = new Eta({
      ...native,
      autoEscape: native.autoEscape ?? this.escape === 'html',
      parse: { ...new Eta().config.parse, ...native.parse },
      escapeFunction: escapeOption(this, 'escapeFunction') ?? printEscaped,
      filterFunction: (value) =>
        (value instanceof SafeHtml ? value : filterFunction(value)) as string,
      // Errors have their line without it, and its code breaks an `else` in a tag of its own.
      debug: false,
    });
    this.#settings = {
      eta,
      acorn: this.require('acorn'),
      guard: new SizeGuard(this),
      helpers: this.helpers,
      embedNames: this.options.embedTagName,
    };
  }

  compile(source: Source): Compiled {
    return compileEta(source, this.#settings);
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    return [...foldersIn(this.native.views), ...includePaths];
  }

  override includeRule(name: string): IncludeRule {
    return besideOrRooted(name, undefined, this.host.paths);
  }
}
