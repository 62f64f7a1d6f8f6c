import { SizeGuard } from '../../src/compiler/runtime/size-guard.js';
import {
  type Compiled,
  Driver,
  type DriverSetup,
  type IncludeRule,
  type Source,
} from '../../src/core/driver-kit.js';
import { Functions, isVariableName } from '../shared/functions.js';
import { besideOrRooted, foldersIn } from '../shared/includes.js';
import { escapeOption, FOUND_HERE, optionError, refuseOptions, words } from '../shared/options.js';
import { escaperWith, type Print, printerWith, printText } from '../shared/print.js';
import { Body, type Ejs } from './compiler/body.js';
import { build, type Setting } from './compiler/build.js';

const REFUSED: Record<string, string> = {
  async: 'Templates render synchronously. Use async components, with outputAsync()',
  includer: FOUND_HERE,
};

const printEscaped = printerWith(escaperWith({ '"': '&#34;', "'": '&#39;' }));

function escapeFor(driver: Driver): Print {
  const own = escapeOption(driver, 'escape') ?? escapeOption(driver, 'escapeFunction');
  return own ?? (driver.escape === 'html' ? printEscaped : printText);
}

function checkOptions(driver: Driver): void {
  const { native } = driver;
  refuseOptions(driver, REFUSED);
  for (const key of ['localsName', 'outputFunctionName', 'destructuredLocals']) {
    const names: unknown[] = [native[key] || []].flat();
    if (names.every((name) => typeof name === 'string' && isVariableName(name))) continue;
    throw optionError(driver, key, 'Expected a name that JavaScript allows for a variable');
  }
}

export default class EjsDriver extends Driver {
  static override readonly type: string = 'ejs';
  static override readonly extensions: readonly string[] = ['.ejs'];
  static override readonly packages: readonly string[] = ['ejs'];
  static override readonly nativeOptions: readonly string[] = words(`
    _with async cache closeDelimiter compileDebug context debug delimiter destructuredLocals escape
    escapeFunction filename includer legacyInclude localsName openDelimiter outputFunctionName
    rmWhitespace root strict unsafePrototypeLocals views`);

  readonly #ejs = this.require<Ejs>('ejs');
  readonly #options: object;
  readonly #setting: Setting;

  constructor(setup: DriverSetup) {
    super(setup);
    checkOptions(this);
    this.#setting = {
      acorn: this.require('acorn'),
      shape: this.native,
      functions: new Functions(this),
      helpers: this.helpers,
      guard: new SizeGuard(this),
      escape: escapeFor(this),
    };
    // Left out, these would be whatever another user of the package has set on it.
    const defaults = {
      openDelimiter: '<',
      delimiter: '%',
      closeDelimiter: '>',
      localsName: 'locals',
    };
    this.#options = { ...defaults, ...this.native, escape: this.#setting.escape, cache: false };
  }

  compile(source: Source): Compiled {
    const ejs = this.#ejs;
    const options = { ...this.#options, filename: source.file };
    const body = new Body(ejs, source, options);
    let object: unknown;
    return {
      render: build(body, this.#setting),
      includes: () => body.includes(),
      get object(): unknown {
        object ??= ejs.compile(source.text, options);
        return object;
      },
    };
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    return [...includePaths, ...foldersIn(this.native.views, this.native.root)];
  }

  override includeRule(name: string): IncludeRule {
    return besideOrRooted(name, this.native.root, this.host.paths);
  }
}
