import {
  type CompileContext,
  type Compiled,
  Driver,
  type DriverSetup,
  type IncludeRule,
  type Source,
} from '../../src/core/driver-kit.js';
import { besideOrRooted, foldersIn } from '../shared/includes.js';
import { Compilation, type Setting } from './compiler/compilation.js';
import { Files } from './compiler/files.js';
import { Recordings } from './compiler/recordings.js';
import type { Pug } from './engine/index.js';
import { checkOptions, checkVersion, configuredOptions, NATIVE_OPTIONS } from './options.js';
import { link } from './runtime/link.js';
import { type Printers, printersOver } from './runtime/printers.js';

export default class PugDriver extends Driver {
  static override readonly type: string = 'pug';
  static override readonly extensions: readonly string[] = ['.pug'];
  static override readonly packages: readonly string[] = ['pug'];
  static override readonly nativeOptions: readonly string[] = NATIVE_OPTIONS;

  readonly #recordings = new Recordings(this);
  readonly #printers: Printers;
  #setting: Setting | undefined;

  constructor(setup: DriverSetup) {
    super(setup);
    checkOptions(this);
    this.#printers = printersOver(this.#recordings.runtime(() => this.#compiler().pug));
  }

  compile(source: Source, context: CompileContext): Compiled {
    const recordings = this.#recordings;
    const files = new Files(context, this.limits);
    const compilation = new Compilation(() => this.#compiler(), files);
    files.load(source, (one) => recordings.references(one, () => compilation.referencesIn(one)));
    const make = recordings.template(files, () => compilation.code());
    return link(make, files, this.#printers, this);
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    return [...includePaths, ...foldersIn(this.native.basedir)];
  }

  override includeRule(name: string): IncludeRule {
    return besideOrRooted(name, this.native.basedir, this.host.paths);
  }

  /** Not needed for what a build has recorded. */
  #compiler(): Setting {
    if (this.#setting) return this.#setting;
    const pug = this.require<Pug>('pug');
    checkVersion(this, pug);
    this.#setting = {
      pug,
      acorn: this.require('acorn'),
      options: configuredOptions(this, pug),
      extensions: this.options.templateExtension,
      embedNames: this.options.embedTagName,
      escape: this.escape,
    };
    return this.#setting;
  }
}
