import { BoundedCache } from './bounded-cache.js';
import { checkEncoding } from '../../node/decode.js';
import type { Compiled, Driver, HelperFunction, Included } from '../driver.js';
import { RenderError } from '../errors.js';
import { asTemplateError } from '../failures.js';
import { fingerprint } from './fingerprint.js';
import { assertSettled } from '../render/pending.js';
import { SafeHtml } from '../safe.js';
import type { DriverSettings, Settings } from '../lookup/settings.js';
import type { Source } from '../source.js';

/** An include that was read while compiling, and what its name led to then. */
export interface Dependency {
  name: string;
  from: Source;
  found: Source | undefined;
}

/** A compiled template. */
export interface Entry extends Included<Compiled> {
  readonly engine: Engine;
  readonly dependencies: readonly Dependency[];
  /** Whether a render has asked for its `Template`, whose params may then be changed. */
  isInspected: boolean;
}

/** An instance of a driver, with what it has compiled. */
export interface Engine {
  readonly driver: Driver;
  readonly byFile: BoundedCache<string, Entry>;
  readonly byText: BoundedCache<string, Entry>;
}

const ENGINES_KEPT = 64;

/** The only state that `Templates` share, and only if they name the same `storageClass`. */
const sharedEngines = new BoundedCache<string, Engine>(ENGINES_KEPT);

function textLength({ source }: Entry): number {
  return source.text.length;
}

/** Handlebars' `SafeString` and a migration's helpers mark HTML by this method, as data cannot. */
function adoptTrustedHtml(value: { toHTML?: unknown }): unknown {
  if (value instanceof SafeHtml || typeof value.toHTML !== 'function') return value;
  return new SafeHtml(String(value.toHTML()));
}

function guardHelper(name: string, helper: HelperFunction): HelperFunction {
  const user = `The helper "${name}"`;
  return function (this: unknown, ...args: unknown[]): unknown {
    for (const argument of args) assertSettled(argument, user);
    const result = helper.apply(this, args);
    if (typeof result !== 'object' || result === null) return result;
    if (!(result instanceof Promise)) return adoptTrustedHtml(result);
    result.catch(() => {});
    throw new RenderError(`${user} returned a promise. Make it a component, and use outputAsync()`);
  };
}

function createEngine(type: string, settings: Settings): Engine {
  const { driverClass, options, native } = settings.drivers.get(type) as DriverSettings;
  const helpers: Record<string, HelperFunction> = Object.create(null);
  for (const [name, helper] of Object.entries(settings.helpers)) {
    helpers[name] = guardHelper(name, helper as HelperFunction);
  }
  try {
    const driver = new driverClass({
      type,
      options,
      native: { ...native },
      escape: settings.escape ?? driverClass.defaultEscape,
      helpers,
      limits: settings.limits,
    });
    if (driver.encoding) checkEncoding(driver.encoding);
    const size = settings.cacheSize;
    return { driver, byFile: new BoundedCache(size), byText: new BoundedCache(size, textLength) };
  } catch (thrown) {
    const error = asTemplateError(thrown);
    error.type ??= type;
    throw error;
  }
}

/** The engines of one `Templates`. Loads whose config compiles alike use the same one. */
export class Engines {
  private readonly own = new BoundedCache<string, Engine>(ENGINES_KEPT);
  private readonly shared = new Set<Engine>();

  get(type: string, settings: Settings): Engine {
    const driver = settings.drivers.get(type) as DriverSettings;
    const key = fingerprint([type, driver, settings.escape, settings.helpers, settings.limits]);
    const store = driver.options.storageClass === undefined ? this.own : sharedEngines;
    const engine = store.get(key) ?? store.set(key, createEngine(type, settings));
    if (store === sharedEngines && this.shared.size < ENGINES_KEPT) this.shared.add(engine);
    return engine;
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
