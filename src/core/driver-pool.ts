import { BoundedCache } from './cache/bounded-cache.js';
import type { DriverStore, Entry } from './cache/compiled-cache.js';
import { fingerprint } from './cache/fingerprint.js';
import { asTemplateError } from './failures.js';
import type { Settings } from './lookup/settings.js';
import { guardedHelpers } from './render/helpers.js';

const DRIVERS_KEPT = 64;

/** The only state that `Templates` share, and only if they name the same `storageClass`. */
const sharedStores = new BoundedCache<string, DriverStore>(DRIVERS_KEPT);

function textLength({ source }: Entry): number {
  return source.text.length;
}

function createStore(type: string, settings: Settings): DriverStore {
  const { driverClass, options, native } = settings.driverOf(type);
  const { host, limits, cacheSize: size } = settings;
  try {
    const driver = new driverClass({
      type,
      options,
      native: { ...native },
      escape: settings.escape ?? driverClass.defaultEscape,
      helpers: guardedHelpers(settings.helpers),
      limits,
      host,
    });
    if (driver.encoding) host.checkEncoding(driver.encoding);
    return { driver, byFile: new BoundedCache(size), byText: new BoundedCache(size, textLength) };
  } catch (thrown) {
    const error = asTemplateError(thrown);
    error.type ??= type;
    throw error;
  }
}

/** The driver instances of one `Templates`. Loads whose config compiles alike use the same one. */
export class DriverPool {
  private readonly own = new BoundedCache<string, DriverStore>(DRIVERS_KEPT);
  private readonly shared = new Set<DriverStore>();

  get(type: string, settings: Settings): DriverStore {
    const driver = settings.driverOf(type);
    const key = fingerprint([type, driver, settings.escape, settings.helpers, settings.limits]);
    const stores = driver.options.storageClass === undefined ? this.own : sharedStores;
    const store = stores.get(key) ?? stores.set(key, createStore(type, settings));
    if (stores === sharedStores && this.shared.size < DRIVERS_KEPT) this.shared.add(store);
    return store;
  }

  clear(): void {
    this.own.clear();
    for (const { byFile, byText } of this.shared) {
      byFile.clear();
      byText.clear();
    }
    this.shared.clear();
  }
}
