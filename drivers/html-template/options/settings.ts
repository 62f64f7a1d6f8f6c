import type { RuntimeFunction } from '../../../src/compiler/generator/dialect.js';
import type { Driver, Limits } from '../../../src/core/driver-kit.js';
import { lowerCase } from '../../../src/perl/strings.js';
import type { Options } from './schema.js';

export type Flavour = 'native' | 'plain' | 'expr' | 'dot';

/** The `escape` of a print node. `js-in-html` is what ESCAPE=JS means under `escape: 'html'`. */
export type Escape = 'html' | 'none' | 'url' | 'js' | 'js-in-html';

/** A driver's options, after those that overrule others have done so. */
export interface Settings extends Readonly<Omit<Options, 'defaultEscape' | 'functions'>> {
  readonly flavour: Flavour;
  /** The facade's switch. */
  readonly escape: 'html' | 'none';
  /** For a TMPL_VAR without ESCAPE. */
  readonly defaultEscape: Escape;
  /** The shared helpers and, over them, the `functions` option. It has no prototype. */
  readonly functions: Readonly<Record<string, RuntimeFunction>>;
  readonly embedTags: readonly string[];
  readonly limits: Limits;
}

export function escapeUnder(facade: 'html' | 'none', asked: Escape): Escape {
  return asked === 'js' && facade === 'html' ? 'js-in-html' : asked;
}

/** What two spellings of one name have in common. */
export function keyOf(name: string, settings: Pick<Settings, 'caseSensitive'>): string {
  return settings.caseSensitive ? name : lowerCase(name);
}

export function resolveSettings(flavour: Flavour, driver: Driver<Options>): Settings {
  const { options, limits } = driver;
  return {
    ...options,
    flavour,
    dieOnBadParams: options.dieOnBadParams && !options.vanguardCompatibilityMode,
    globalVars: options.globalVars || flavour === 'expr',
    escape: driver.escape,
    defaultEscape: escapeUnder(driver.escape, options.defaultEscape ?? driver.escape),
    functions: Object.assign(Object.create(null), driver.helpers, options.functions),
    embedTags: options.embedTagName,
    limits,
  };
}
