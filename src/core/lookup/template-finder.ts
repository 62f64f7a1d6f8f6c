import { dirname, extname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path';
import { Disk, isInside, listFolder, statIfExists } from '../../node/disk.js';
import type { Driver, IncludeRule } from '../driver.js';
import { REFUSED, TemplateError } from '../errors.js';
import { asTemplateError, limitError } from '../failures.js';
import type { Settings } from './settings.js';
import { type Source, withoutByteOrderMark } from '../source.js';

const LEAVES_FOLDER = /(?:^|[\\/])\.\.(?:[\\/]|$)|^(?:[a-z]:)?[\\/]/i;

function order<Folder>(rule: IncludeRule, beside: Folder[], paths: readonly Folder[]): Folder[] {
  if (rule.beside === 'never' || beside.length === 0) return [...paths];
  if (rule.beside === 'only') return beside;
  if (rule.beside === 'last') return [...new Set([...paths, ...beside])];
  const first = rule.beside === 'first' ? beside : beside.filter((one) => !paths.includes(one));
  return [...new Set([...first, ...paths])];
}

/** Looks names up for one driver, in `sources` and then below the include paths. */
export class Finder {
  private readonly disk: Disk;

  constructor(
    private readonly driver: Driver,
    private readonly settings: Settings,
    includePaths: readonly string[],
  ) {
    const roots = driver.searchPaths(includePaths).map((path) => resolve(settings.baseDir, path));
    const encoding = driver.encoding ?? settings.encoding;
    this.disk = new Disk([...new Set(roots)], encoding, settings.limits, settings.cacheSize);
  }

  claims(name: string): boolean {
    return this.driver.options.templateExtension.some((ending) => name.endsWith(ending));
  }

  withExtensions(name: string): string[] {
    return this.driver.options.templateExtension.map((ending) => name + ending);
  }

  /** Looks for a page, whose name is relative to no file. */
  findInMemory(names: readonly string[], tried: string[], folders = ['']): Source | undefined {
    if (!this.settings.sources) return undefined;
    for (const folder of folders) {
      for (const name of names) {
        const file = posix.join(folder, name);
        // A `sources` function may well read a folder of its own.
        if (typeof this.settings.sources === 'function' && LEAVES_FOLDER.test(file)) continue;
        const text = this.textInMemory(file);
        if (text !== undefined) return this.sized({ file, text });
        tried.push(`sources: ${file}`);
      }
    }
    return undefined;
  }

  findOnDisk(
    names: readonly string[],
    tried: string[],
    folders = this.disk.roots,
    unconfined = false,
  ): Source | undefined {
    for (const folder of folders) {
      for (const name of names) {
        const source = this.readFile(resolve(folder, name), tried, unconfined);
        if (source) return this.sized(source);
      }
    }
    return undefined;
  }

  findInclude(written: string, from: Source, tried: string[]): Source | undefined {
    const rule = this.driver.includeRule(written);
    const names = this.includeNames(rule.name ?? written, rule);
    const { roots } = this.disk;
    const beside = this.foldersBeside(from);
    const inMemory = beside.flatMap((folder) => {
      const root = roots.find((path) => isInside(folder, path));
      return root === undefined ? [] : [relative(root, folder).replaceAll(sep, '/')];
    });
    return (
      this.findInMemory(names, tried, order(rule, [...new Set(inMemory)], [''])) ??
      this.findOnDisk(names, tried, order(rule, beside, roots), rule.unconfined)
    );
  }

  sized(source: Source): Source {
    if (source.text.length <= this.settings.limits.sourceSize) return source;
    throw limitError('sourceSize', this.settings.limits, { source });
  }

  private includeNames(name: string, rule: IncludeRule): string[] {
    const automatic = this.settings.autoAddTemplateExtension;
    if (this.claims(name) || (rule.asWritten && !automatic)) return [name];
    if (rule.asWritten || !automatic || extname(name)) return [name, ...this.withExtensions(name)];
    return [...this.withExtensions(name), name];
  }

  /** A template from memory lies, for its relative includes, below every include path. */
  private foldersBeside({ file }: Source): string[] {
    if (file === undefined) return [];
    if (isAbsolute(file)) return [dirname(file)];
    return this.disk.roots.map((root) => resolve(root, dirname(file)));
  }

  private textInMemory(name: string): string | undefined {
    const { sources } = this.settings;
    let text: unknown;
    try {
      if (typeof sources === 'function') text = sources(name);
      else if (sources instanceof Map) text = sources.get(name);
      else if (sources && Object.hasOwn(sources, name)) text = Reflect.get(sources, name);
    } catch (thrown) {
      throw asTemplateError(thrown, { source: { file: name, text: '' } });
    }
    if (text instanceof Promise) text.catch(() => {});
    if (typeof text === 'string') return withoutByteOrderMark(text);
    if (text === undefined || text === null) return undefined;
    throw new TemplateError(`"sources" must give a string for "${name}", at once, or nothing`);
  }

  private readFile(path: string, tried: string[], unconfined: boolean): Source | undefined {
    if (!unconfined && !this.disk.roots.some((root) => isInside(path, root))) {
      tried.push(`${path}${REFUSED}outside the include paths)`);
      return undefined;
    }
    const stats = statIfExists(path);
    const chosen = stats?.isDirectory() && this.driver.chooseInFolder?.(listFolder(path));
    if (chosen) return this.readFile(join(path, chosen), tried, unconfined);
    if (!stats?.isFile()) {
      tried.push(path);
      return undefined;
    }
    const source = this.disk.read(path, stats, unconfined);
    if (!source) tried.push(`${path}${REFUSED}a link that leads outside the include paths)`);
    return source;
  }
}
