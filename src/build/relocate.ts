import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isPlainObject } from '../../config/values.js';
import type { Platform } from '../core/lookup/registry.js';
import { readConfig } from '../core/lookup/settings.js';
import type { Config } from '../core/types.js';
import { isInside } from '../node/disk.js';

const FOLDER_KEYS = ['includePaths', 'partialPaths', 'layoutPaths'] as const;

/** Gives the paths of this machine the form that they have in a build, where they tell nothing of it. */
export class Relocation {
  /** The deepest folder that holds all, which is `/` in the build. */
  private top: string;

  /** `folders` are those that are searched, and `others` whatever else must keep its place. */
  constructor(
    private readonly folders: readonly string[],
    others: readonly string[],
  ) {
    const all = [...folders, ...others];
    this.top = all[0] as string;
    while (!all.every((path) => isInside(path, this.top)) && dirname(this.top) !== this.top) {
      this.top = dirname(this.top);
    }
  }

  path(real: string): string {
    if (!isInside(real, this.top)) return '/';
    return `/${relative(this.top, real).replaceAll(sep, '/')}`;
  }

  /** `under` is the `baseDir` that the config inherits. */
  config(given: unknown, platform: Platform, under: string): Config {
    const { encoding, ...config } = readConfig(given, platform);
    const baseDir = absolute(config.baseDir ?? '.', config.baseDir ? process.cwd() : under);
    const moved: Record<string, unknown> = { ...config, baseDir: this.path(baseDir) };
    for (const key of FOLDER_KEYS) {
      const paths = config[key]?.map((path) => this.path(absolute(path, baseDir)));
      if (paths) moved[key] = [...new Set(paths)];
    }
    if (config.drivers) moved.drivers = this.options(config.drivers, 3);
    if (config.named) {
      const entries = Object.entries(config.named);
      moved.named = Object.fromEntries(
        entries.map(([name, entry]) => [name, this.config(entry, platform, baseDir)]),
      );
    }
    return moved;
  }

  /** An option names a folder by itself, in a list, or among others with a colon between. */
  private options(value: unknown, depth: number): unknown {
    if (value instanceof URL && value.protocol === 'file:') return this.path(fileURLToPath(value));
    if (typeof value === 'string') {
      const isSearched = (one: string): boolean =>
        isAbsolute(one) && this.folders.includes(resolve(one));
      if (isSearched(value)) return this.path(value);
      return value.replace(/[^:]+/g, (one) => (isSearched(one) ? this.path(one) : one));
    }
    if (depth === 0) return value;
    if (Array.isArray(value)) return value.map((one) => this.options(one, 0));
    if (!isPlainObject(value) || depth === 1) return value;
    const entries = Object.entries(value);
    return Object.fromEntries(entries.map(([key, one]) => [key, this.options(one, depth - 1)]));
  }
}

function absolute(path: string | URL, base: string): string {
  return resolve(base, path instanceof URL ? fileURLToPath(path) : path);
}
