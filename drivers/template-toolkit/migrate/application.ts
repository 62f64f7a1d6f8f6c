import type { RuntimeFunction } from '../../../src/compiler/generator/dialect.js';
import { isBuiltInHelper, SafeHtml } from '../../../src/core/driver-kit.js';
import { applicationHelper } from '../../../src/migrate/portable/build.js';
import type { Adapted, Helper } from '../../../src/migrate/portable/form.js';
import { capitalized } from '../../../src/migrate/portable/names.js';
import { standIn, standInObject } from '../../../src/migrate/read/stand-in.js';
import type TemplateToolkitDriver from '../driver.js';
import type { Viewed } from './copied/view.js';
import { helpers } from './helpers.js';

const PROBES = ['<a href="x">&amp;\' Zoë\n', ' 1234567.5 ', ''];

function succeeds(attempt: () => boolean): boolean {
  try {
    return attempt();
  } catch {
    return false;
  }
}

/** The application's own functions, filters, plugins and virtual methods, as helpers. */
export class Application {
  private readonly known = new Map<string, Helper>();
  private pluginFilters: Set<string> | undefined;

  constructor(private readonly driver: TemplateToolkitDriver) {}

  function(name: string): Helper | undefined {
    const value = this.driver.helpers[name];
    if (isBuiltInHelper(value)) return undefined;
    return value && this.helper(name, ['helpers', name], { adapter: helpers.asFunction, value });
  }

  /** `slot` or `useLayout`. */
  builtIn(name: string): Helper | undefined {
    const run = this.driver.helpers[name];
    return isBuiltInHelper(run) ? applicationHelper(name, run) : undefined;
  }

  /** One that the config lacks has a stand-in. */
  filter(name: string): Helper {
    const { FILTERS } = this.driver.options;
    const own = Object.hasOwn(FILTERS, name) ? FILTERS[name] : undefined;
    const shared = own ? undefined : this.driver.helpers[name];
    if (shared)
      return this.helper(name, ['helpers', name], {
        adapter: helpers.asValueFilter,
        value: shared,
      });
    const adapted = { adapter: helpers.asFilter, value: own ?? standIn(name) };
    return this.helper(name, this.option('FILTERS', name), adapted, own === undefined);
  }

  /** Whether a filter of the application does nothing but call its text safe, as `raw` does. */
  isRaw(name: string): boolean {
    const { FILTERS } = this.driver.options;
    const filter = Object.hasOwn(FILTERS, name)
      ? (FILTERS[name] as (text: string) => unknown)
      : undefined;
    const keeps = (text: string): boolean => {
      const result = filter?.(text);
      return (result instanceof SafeHtml || this.driver.escape === 'none') && `${result}` === text;
    };
    return filter ? succeeds(() => PROBES.every(keeps)) : name === 'raw';
  }

  /** Whether a plugin defines this filter when it is used. */
  isPluginFilter(name: string): boolean {
    if (!this.pluginFilters) {
      const found = new Set<string>();
      const context = { defineFilter: (defined: string) => found.add(defined) };
      for (const plugin of Object.values(this.driver.options.PLUGINS)) {
        if (typeof plugin !== 'function') continue;
        if (!succeeds(() => Reflect.construct(plugin, [context])))
          succeeds(() => Reflect.apply(plugin, undefined, [context]));
      }
      this.pluginFilters = found;
    }
    return this.pluginFilters.has(name);
  }

  hasPlugin(name: string): boolean {
    return this.pluginKey(name) !== undefined;
  }

  plugin(name: string): Helper {
    const key = this.pluginKey(name);
    const value = key ? this.driver.options.PLUGINS[key] : () => standInObject(name);
    const adapted = { adapter: helpers.asPlugin, value, makesObject: true };
    const own = `use${name.split(/\W+/).map(capitalized).join('')}`;
    return this.helper(own, this.option('PLUGINS', key ?? name), adapted, key === undefined);
  }

  hasVirtualMethod(key: string): boolean {
    return Object.values(this.driver.options.VMETHODS).some(
      (table) => table && Object.hasOwn(table, key),
    );
  }

  virtualMethod(key: string): Helper {
    const adapted = { adapter: helpers.asVirtualMethod, key, value: this.driver.options.VMETHODS };
    return { ...this.helper(key, this.option('VMETHODS'), adapted), key };
  }

  private pluginKey(name: string): string | undefined {
    return [name, name.toLowerCase()].find((key) =>
      Object.hasOwn(this.driver.options.PLUGINS, key),
    );
  }

  private option(...keys: string[]): string[] {
    return ['drivers', this.driver.type, ...keys];
  }

  private helper(name: string, configPath: string[], adapted: Adapted, isMissing = false): Helper {
    const id = `${adapted.adapter.name} ${name}`;
    if (!this.known.has(id)) {
      const adapt = adapted.adapter.run as (value: unknown, key?: string) => Viewed;
      const run = isMissing
        ? undefined
        : (adapt(adapted.value, adapted.key).plain as RuntimeFunction);
      this.known.set(id, {
        name,
        run,
        configPath,
        adapted,
        isFunction: adapted.makesObject || adapted.adapter === helpers.asFunction,
      });
    }
    return this.known.get(id) as Helper;
  }
}
