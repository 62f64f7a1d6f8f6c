import type { Driver } from '../driver.js';
import { TemplateNotFoundError } from '../errors.js';
import { limitError } from '../failures.js';
import type { Disk } from '../host.js';
import { isInside } from '../paths.js';
import { type Source, withoutByteOrderMark } from '../source.js';
import {
  includeFolders,
  includeNames,
  pageNames,
  type TypeChoice,
  typesClaiming,
} from './candidates.js';
import { findInMemory } from './memory.js';
import type { Settings } from './settings.js';

export type Role = 'page' | 'layout';

/** A source, and the driver that is to read it. */
export interface Found {
  readonly driver: Driver;
  readonly source: Source;
}

/** The folders that one driver searches, which its options may add to the include paths. */
interface Folders {
  readonly roots: readonly string[];
  readonly disk: Disk | undefined;
}

/** Turns a name into a source: from `sources`, or else from below one list of include paths. */
export class TemplateFinder {
  private readonly folders = new Map<Driver, Folders>();

  constructor(
    private readonly settings: Settings,
    private readonly includePaths: readonly string[],
    private readonly driverOf: (type: string) => Driver,
  ) {}

  /** The template called `name`, or else the one with the text `fallback`. */
  find(role: Role, name: string | undefined, fallback?: string): Found {
    const choice = this.typesFor(role);
    const tried: string[] = [];
    const found = name === undefined ? undefined : this.search(name, choice, tried);
    if (found) return found;
    if (fallback === undefined) {
      const error = new TemplateNotFoundError(name ?? '', [...new Set(tried)]);
      error.type = choice.types[0];
      throw error;
    }
    const [type = choice.bareType] = typesClaiming(name ?? '', choice.types, this.settings);
    const source = { file: undefined, text: withoutByteOrderMark(fallback) };
    return { driver: this.driverOf(type), source: this.sized(source) };
  }

  findInclude(driver: Driver, written: string, from: Source, tried: string[]): Source | undefined {
    const { autoAddTemplateExtension, host } = this.settings;
    const { paths } = host;
    const rule = driver.includeRule(written);
    const names = includeNames(rule.name ?? written, rule, driver, autoAddTemplateExtension);
    const { roots } = this.foldersOf(driver);
    const beside = this.foldersBeside(from, roots);
    const besideInMemory = beside.flatMap((folder) => {
      const root = roots.find((path) => isInside(folder, path, paths));
      return root === undefined ? [] : [paths.relative(root, folder).replaceAll(paths.sep, '/')];
    });
    return (
      this.inMemory(names, includeFolders(rule, [...new Set(besideInMemory)], ['']), tried) ??
      this.onDisk(driver, names, includeFolders(rule, beside, roots), tried, rule.unconfined)
    );
  }

  /** A layout may be of any type that the config names. */
  private typesFor(role: Role): TypeChoice {
    const { types, drivers, layoutType } = this.settings;
    if (role === 'layout') return { types: [...drivers.keys()], bareType: layoutType };
    return { types, bareType: types[0] as string };
  }

  private search(name: string, choice: TypeChoice, tried: string[]): Found | undefined {
    const { settings, includePaths, driverOf } = this;
    const inMemory = settings.sources ? pageNames(name, choice, settings, driverOf, true) : [];
    for (const [driver, names] of inMemory) {
      const source = this.inMemory(names, [''], tried);
      if (source) return { driver, source };
    }
    // A folder that a load puts first overrides the others in every type.
    const usual = includePaths.findIndex((path) => settings.includePaths.includes(path));
    for (const first of usual > 0 ? [includePaths.slice(0, usual), undefined] : [undefined]) {
      for (const [driver, names] of pageNames(name, choice, settings, driverOf, false)) {
        const source = this.onDisk(driver, names, first ?? this.foldersOf(driver).roots, tried);
        if (source) return { driver, source };
      }
    }
    return undefined;
  }

  private inMemory(
    names: readonly string[],
    folders: readonly string[],
    tried: string[],
  ): Source | undefined {
    const { sources } = this.settings;
    const source = sources && findInMemory(sources, names, folders, tried);
    return source && this.sized(source);
  }

  private onDisk(
    driver: Driver,
    names: readonly string[],
    folders: readonly string[],
    tried: string[],
    unconfined = false,
  ): Source | undefined {
    const { disk } = this.foldersOf(driver);
    for (const folder of folders) {
      for (const name of names) {
        const source = disk?.read(
          this.settings.host.paths.resolve(folder, name),
          tried,
          unconfined,
        );
        if (source) return this.sized(source);
      }
    }
    return undefined;
  }

  private foldersOf(driver: Driver): Folders {
    const known = this.folders.get(driver);
    if (known) return known;
    const { host, baseDir, limits, cacheSize, encoding } = this.settings;
    const searched = driver.searchPaths(this.includePaths);
    const roots = [...new Set(searched.map((path) => host.paths.resolve(baseDir, path)))];
    const disk = host.openDisk?.({
      roots,
      limits,
      cacheSize,
      encoding: driver.encoding ?? encoding,
      chooseInFolder: driver.chooseInFolder?.bind(driver),
    });
    this.folders.set(driver, { roots, disk });
    return { roots, disk };
  }

  /** A template from memory lies, for its relative includes, below every include path. */
  private foldersBeside({ file }: Source, roots: readonly string[]): string[] {
    const { paths } = this.settings.host;
    if (file === undefined) return [];
    if (paths.isAbsolute(file)) return [paths.dirname(file)];
    return roots.map((root) => paths.resolve(root, paths.dirname(file)));
  }

  private sized(source: Source): Source {
    if (source.text.length <= this.settings.limits.sourceSize) return source;
    throw limitError('sourceSize', this.settings.limits, { source });
  }
}
