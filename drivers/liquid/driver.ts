import {
  type CompileContext,
  type Compiled,
  Driver,
  type DriverSetup,
  type IncludeRole,
  type IncludeRule,
  type Source,
} from '../../src/core/driver-kit.js';
import { foldersIn } from '../shared/includes.js';
import type { Engine } from './engine.js';
import { checkOptions, NATIVE_OPTIONS, pluginsOf } from './options.js';
import { createParser } from './runtime/create.js';
import { type AsyncHooks, Renders } from './runtime/renders.js';

export default class LiquidDriver extends Driver {
  static override readonly type: string = 'liquid';
  static override readonly extensions: readonly string[] = ['.liquid'];
  static override readonly packages: readonly string[] = ['liquidjs'];
  static override readonly nativeOptions: readonly string[] = NATIVE_OPTIONS;

  readonly #parse: Driver['compile'];

  constructor(setup: DriverSetup) {
    super(setup);
    const engine = this.require<Engine>('liquidjs');
    checkOptions(this, engine);
    const hasPlugins = pluginsOf(this).length > 0 || this.native.configure !== undefined;
    const renders = new Renders(hasPlugins ? this.#asyncHooks() : undefined);
    this.#parse = createParser(engine, this, renders);
  }

  compile(source: Source, context: CompileContext): Compiled {
    return this.#parse(source, context);
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    const { root, partials, layouts } = this.native;
    return [...includePaths, ...foldersIn(root, partials, layouts)];
  }

  override foldersFor(role: IncludeRole): readonly string[] {
    return foldersIn(role === 'layout' ? this.native.layouts : this.native.partials);
  }

  override includeRule(written: string): IncludeRule {
    const { extname, relativeReference } = this.native;
    const isBare = !/\.[^./\\]+$/.test(written);
    const name = typeof extname === 'string' && isBare ? written + extname : written;
    return relativeReference === false
      ? { name, beside: 'never' }
      : { ...super.includeRule(name), name };
  }

  /** Only Node has them. */
  #asyncHooks(): AsyncHooks | undefined {
    try {
      return this.require<AsyncHooks>('node:async_hooks');
    } catch {
      return undefined;
    }
  }
}
