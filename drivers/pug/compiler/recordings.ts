import type { Driver, Source } from '../../../src/core/driver-kit.js';
import { GUARDS } from '../../shared/javascript/guard-promises.js';
import { guards } from '../../shared/javascript/guards.js';
import type { Pug, Runtime } from '../engine/index.js';
import { CODE_FORMAT, type MakeTemplate } from '../engine/template.js';
import type { Files, Reference } from './files.js';

const RUNTIME_NAMES = ['attr', 'attrs', 'classes', 'escape', 'merge', 'style'];
/** Compiled for a browser, this brings along the source of each of those. */
const USES_ALL = 'a(class=a style=a)&attributes(a)= a';

/**
 * Pug's compiler cannot run where a build is replayed, so the code cannot be generated again to
 * find its function. Each step that needs the compiler is recorded by what goes into it instead.
 */
export class Recordings {
  constructor(private readonly driver: Driver) {}

  runtime(load: () => Pug): Runtime {
    if (!this.driver.host.build) return load().runtime;
    const members = RUNTIME_NAMES.map((name) => `${name}: pug_${name}`);
    const write = (): string =>
      `${load().compileClient(USES_ALL, { compileDebug: false })}\nreturn { ${members} };`;
    return this.recorded('runtime', [], write)() as Runtime;
  }

  references(source: Source, find: () => Reference[]): Reference[] {
    if (!this.driver.host.build) return find();
    const write = (): string => `return ${JSON.stringify(find())};`;
    return this.recorded(['references', source.text], [], write)() as Reference[];
  }

  template(files: Files, write: () => string): MakeTemplate {
    const { host } = this.driver;
    const parameters = ['pug', GUARDS];
    if (!host.build) return host.makeFunction(parameters, write()) as MakeTemplate;
    const texts = files.list.map(({ source, links }) => [
      source.text,
      links.map((one) => one.index),
    ]);
    return this.recorded(texts, parameters, write) as MakeTemplate;
  }

  private recorded(input: unknown, parameters: string[], write: () => string): () => unknown {
    const { host, options, native, escape: mode } = this.driver;
    const { compileDebug, doctype, globals, pretty, self } = native;
    const settings = [mode, options.embedTagName, compileDebug, doctype, globals, pretty, self];
    const identity = JSON.stringify([
      'pug',
      CODE_FORMAT,
      Object.keys(guards),
      options.templateExtension,
      settings,
      input,
    ]);
    // The function is kept inside another, so that one which the build lacks comes as nothing.
    const find = (body: string): unknown => host.makeFunction([], body, identity)();
    const known = host.build === 'replaying' ? find('') : undefined;
    return (known ?? find(`return function (${parameters}) {\n${write()}\n};`)) as () => unknown;
  }
}
