import type { Driver, IncludeRole } from '../driver.js';
import { ConfigError, REFUSED, TemplateNotFoundError } from '../errors.js';
import { limitError } from '../failures.js';
import { type Source, withoutByteOrderMark } from '../source.js';
import {
  includeFolders,
  includeNames,
  pageNames,
  type TypeChoice,
  typesClaiming,
} from './candidates.js';
import { type Folders, foldersBeside, foldersFor, namesInMemory } from './folders.js';
import { findInMemory, LEAVES_FOLDER } from './memory.js';
import type { Settings } from './settings.js';

/** Who has named a layout. What a `request` names is looked for in `layoutPaths` alone. */
export type LayoutChooser = 'config' | 'load' | 'template' | 'request';

/** A source, and the driver that is to read it. */
export interface Found {
  readonly driver: Driver;
  readonly source: Source;
}

/** A name that leads to nothing else may be that of a folder with an `index` file. */
function orIndex<Result>(
  name: string,
  tried: string[],
  find: (name: string, tried: string[]) => Result | undefined,
): Result | undefined {
  return find(name, tried) ?? (name === '' ? undefined : find(`${name}/index`, []));
}

function notFound(name: string, tried: string[], { types }: TypeChoice): TemplateNotFoundError {
  const error = new TemplateNotFoundError(name, [...new Set(tried)]);
  error.type = types[0];
  return error;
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
  findPage(name: string | undefined, fallback?: string): Found {
    const { types } = this.settings;
    const choice = { types, bareType: types[0] as string };
    const tried: string[] = [];
    const found =
      name !== undefined && orIndex(name, tried, (one, log) => this.search(one, choice, log));
    if (found) return found;
    if (fallback === undefined) throw notFound(name ?? '', tried, choice);
    const [type = choice.bareType] = typesClaiming(name ?? '', types, this.settings);
    const source = { file: undefined, text: withoutByteOrderMark(fallback) };
    return { driver: this.driverOf(type), source: this.sized(source) };
  }

  /** A layout may be of any type that the config names, or of that of the template inside it. */
  findLayout(name: string, chosenBy: LayoutChooser, innerType: string): Found {
    const { types, drivers, layoutType, layoutPaths } = this.settings;
    const bareType = { config: layoutType, template: innerType, load: types[0], request: types[0] }[
      chosenBy
    ] as string;
    const choice = { types: [...new Set([...drivers.keys(), innerType])], bareType };
    const isConfined = chosenBy === 'request';
    // Without `layoutPaths`, only an option of the engine can have named folders for layouts.
    const innerOnly = { types: [innerType], bareType: innerType };
    const firstChoice = layoutPaths.length > 0 ? choice : innerOnly;
    if (isConfined && this.foldersOf(this.driverOf(innerType)).layout.length === 0) {
      throw new ConfigError(
        'layoutPaths',
        'A layout that a param chooses is looked for only there',
      );
    }
    if (isConfined && LEAVES_FOLDER.test(name)) {
      throw notFound(name, [`${name}${REFUSED}outside the layout paths)`], choice);
    }
    const tried: string[] = [];
    const found = orIndex(
      name,
      tried,
      (one, log) =>
        this.searchLayoutPaths(one, firstChoice, log) ??
        (isConfined ? undefined : this.search(one, choice, log)),
    );
    if (found) return found;
    throw notFound(name, tried, choice);
  }

  findInclude(
    driver: Driver,
    written: string,
    from: Source,
    role: IncludeRole,
    tried: string[],
  ): Source | undefined {
    const rule = driver.includeRule(written);
    const folders = this.foldersOf(driver);
    const { roots, partial, layout } = folders;
    const first =
      rule.beside === 'only' ? [] : role === 'layout' ? [...layout, ...partial] : partial;
    const beside = foldersBeside(from, folders, this.settings);
    const find = (name: string, log: string[]): Source | undefined => {
      const names = includeNames(name, rule, driver, this.settings.autoAddTemplateExtension);
      return (
        this.inMemory(names, namesInMemory(first, folders, this.settings), log) ??
        this.onDisk(driver, names, first, log) ??
        this.inMemory(
          names,
          includeFolders(rule, namesInMemory(beside, folders, this.settings), ['']),
          log,
        ) ??
        this.onDisk(driver, names, includeFolders(rule, beside, roots), log, rule.unconfined)
      );
    };
    const name = rule.name ?? written;
    return rule.asWritten ? find(name, tried) : orIndex(name, tried, find);
  }

  private search(name: string, choice: TypeChoice, tried: string[]): Found | undefined {
    const { includePaths, settings } = this;
    // A folder that a load puts first overrides the others in every type.
    const usual = includePaths.findIndex((path) => settings.includePaths.includes(path));
    const added = includePaths.slice(0, Math.max(usual, 0));
    return (
      this.inTypes(name, choice, true, (_, names) => this.inMemory(names, [''], tried)) ??
      (added.length > 0
        ? this.inTypes(name, choice, false, (driver, names) =>
            this.onDisk(driver, names, added, tried),
          )
        : undefined) ??
      this.inTypes(name, choice, false, (driver, names) =>
        this.onDisk(driver, names, this.foldersOf(driver).roots, tried),
      )
    );
  }

  private searchLayoutPaths(name: string, choice: TypeChoice, tried: string[]): Found | undefined {
    const inMemory = (driver: Driver, names: string[]): Source | undefined => {
      const folders = this.foldersOf(driver);
      return this.inMemory(names, namesInMemory(folders.layout, folders, this.settings), tried);
    };
    const onDisk = (driver: Driver, names: string[]): Source | undefined =>
      this.onDisk(driver, names, this.foldersOf(driver).layout, tried);
    return this.inTypes(name, choice, true, inMemory) ?? this.inTypes(name, choice, false, onDisk);
  }

  /** Goes through the types, each with the names that it would give the template. */
  private inTypes(
    name: string,
    choice: TypeChoice,
    isInMemory: boolean,
    find: (driver: Driver, names: string[]) => Source | undefined,
  ): Found | undefined {
    if (isInMemory && !this.settings.sources) return undefined;
    for (const [driver, names] of pageNames(
      name,
      choice,
      this.settings,
      this.driverOf,
      isInMemory,
    )) {
      const source = find(driver, names);
      if (source) return { driver, source };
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
    let folders = this.folders.get(driver);
    if (!folders) {
      folders = foldersFor(driver, this.includePaths, this.settings);
      this.folders.set(driver, folders);
    }
    return folders;
  }

  private sized(source: Source): Source {
    if (source.text.length <= this.settings.limits.sourceSize) return source;
    throw limitError('sourceSize', this.settings.limits, { source });
  }
}
