import { basename, extname, join } from 'node:path';
import { inspect } from 'node:util';
import type { IncludeReference } from '../core/driver.js';
import { TemplateError } from '../core/errors.js';
import { typesClaiming } from '../core/lookup/candidates.js';
import { hasEnding } from '../core/lookup/driver-settings.js';
import type { Found } from '../core/lookup/template-finder.js';
import type { Source } from '../core/source.js';
import { isInside, statIfExists } from '../node/disk.js';
import { listFolder } from '../node/folders.js';
import { mistakenType, type Types } from './types-in-use.js';
import type { Variant } from './variant.js';

/** A source with one of the types that may read it. */
export interface Unit {
  readonly type: string;
  readonly source: Source;
  /** False for a file that may well be no template, and is none if it does not compile. */
  readonly mustCompile: boolean;
}

export interface SurveyOptions {
  readonly root: string;
  readonly types: Types;
  /** Takes in every text file, and not only those that a template seems to name. */
  readonly takesAll: boolean;
  /** A file that is no part of the build, wherever it lies. */
  readonly out: string;
}

/** By its name, or by its extension after a name that is computed. */
function seemsNamed(file: string, text: string): boolean {
  const [name, ending] = [basename(file), extname(file)];
  if (text.includes(name)) return true;
  const escaped = ending.replace(/\W/g, '\\$&');
  return ending !== '' && new RegExp(`(?:["'}]|\\$\\w+)${escaped}\\b`).test(text);
}

/** Finds, on the disk, all that the templates of one config may need. */
export class Survey {
  /** The files of the searched folders that some type does not take for its own. */
  readonly others = new Set<string>();
  /** Those of them that were taken on a guess. */
  readonly guessed = new Set<string>();
  private readonly seen = new Map<string, Unit>();

  constructor(
    readonly variant: Variant,
    private readonly options: SurveyOptions,
  ) {
    this.addChosen();
    this.addFromConfig();
    for (const type of variant.settings.types) this.addOwnFilesOf(type);
    // What a file brings in may name others in turn.
    for (let known = 0; known < this.seen.size; ) {
      const added = this.units.slice(known);
      known = this.seen.size;
      for (const type of new Set(added.map((unit) => unit.type))) this.addNamedBy(added, type);
    }
  }

  get units(): Unit[] {
    return [...this.seen.values()];
  }

  private addChosen(): void {
    const { root, types } = this.options;
    const { settings } = this.variant;
    for (const [name, type] of types) {
      const [taken = type] = typesClaiming(name, settings.types, settings);
      const source = this.read(join(root, name), type);
      if (!source) continue;
      if (taken !== type && this.variant.isMain) {
        throw mistakenType(join(root, name), type, taken);
      }
      this.add({ type: taken, source, mustCompile: taken === type });
    }
  }

  private addFromConfig(): void {
    const { settings, cache } = this.variant;
    const { sources = {}, wrapping, types } = settings;
    const names = sources instanceof Map ? [...sources.keys()] : Object.keys(sources);
    const found: Found[] = [
      ...names.map((name) => cache.finder.findPage(name)),
      ...(wrapping?.names ?? []).map((name) =>
        cache.finder.findLayout(name, 'config', types[0] as string),
      ),
    ];
    for (const { driver, source } of found) {
      this.add({ type: driver.type, source, mustCompile: true });
    }
  }

  /** Outside the folder that was named, a file is a template by its extension. */
  private addOwnFilesOf(type: string): void {
    const { settings } = this.variant;
    const { root, out } = this.options;
    const { roots, partial, layout } = this.variant.foldersOf(type);
    const special = [...partial, ...layout];
    for (const folder of new Set([...special, ...roots].filter(statIfExists))) {
      // A folder around the templates' is likely the whole project, whose files are not ours to take.
      const isAround = isInside(root, folder);
      for (const name of listFolder(folder, [...special, ...roots]).files) {
        const file = join(folder, name);
        if (file === out) continue;
        const isOwn = typesClaiming(name, settings.types, settings)[0] === type;
        const source = isOwn ? this.readIfText(file, type) : undefined;
        if (source) this.add({ type, source, mustCompile: special.includes(folder) });
        else if (!isAround || isInside(file, root)) this.others.add(file);
      }
    }
  }

  private addNamedBy(units: readonly Unit[], type: string): void {
    const { options, native } = this.variant.driverOf(type);
    const text = [
      inspect([{ ...options, templateExtension: [] }, native], { maxArrayLength: null }),
      ...units.flatMap((unit) => (unit.type === type ? unit.source.text : [])),
    ].join('\n');
    for (const file of this.others) {
      const isWanted = this.options.takesAll || seemsNamed(file, text);
      const source = isWanted ? this.readIfText(file, type) : undefined;
      if (!source) continue;
      if (!this.variant.settings.types.some((one) => this.seen.has(`${one}\0${file}`)))
        this.guessed.add(file);
      this.add({ type, source, mustCompile: false });
    }
  }

  private add(unit: Unit): void {
    const { type, source, mustCompile } = unit;
    const key = `${type}\0${source.file}`;
    const known = this.seen.get(key);
    if (known && (known.mustCompile || !mustCompile)) return;
    this.seen.set(key, unit);
    const { cache } = this.variant;
    const driver = this.variant.driverOf(type);
    let references: IncludeReference[];
    try {
      const { compiled, dependencies } = cache.compile({ driver, source });
      references = compiled.includes?.() ?? [];
      // These have been read into the template, and need not be sound on their own.
      for (const { source: read } of dependencies) {
        if (read) this.add({ type, source: read, mustCompile: false });
      }
    } catch (thrown) {
      if (mustCompile || !(thrown instanceof TemplateError)) throw thrown;
      return;
    }
    for (const { name, place, role = 'partial' } of references) {
      const included = cache.finder.findInclude(driver, name, place.source, role, []);
      if (!included) continue;
      const isTemplate = hasEnding(included.file ?? '', driver.options.templateExtension);
      this.add({ type, source: included, mustCompile: mustCompile && isTemplate });
    }
  }

  private read(file: string, type: string): Source | undefined {
    return this.variant.foldersOf(type).disk?.read(file, [], false);
  }

  private readIfText(file: string, type: string): Source | undefined {
    try {
      const source = this.read(file, type);
      return source?.text.includes('\0') ? undefined : source;
    } catch (thrown) {
      if (thrown instanceof TemplateError) return undefined;
      throw thrown;
    }
  }
}
