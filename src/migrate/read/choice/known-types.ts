import type { ParsedConfig } from '../../../../config/schema.js';
import { readingConfig } from '../../../core/failures.js';
import type { Platform } from '../../../core/lookup/registry.js';
import { resolveSettings, type Settings } from '../../../core/lookup/settings.js';
import { indexOfEnding, isPage } from './file-names.js';
import { hasKnownTags } from './tags.js';

/** The options with which an engine reads other tags than its usual ones. */
const CHANGES_TAGS =
  /^(?:tags|open|interpolate)$|tag_?style|(?:start|outline)_?tag|delim|vanguard/i;

/** What a config and the built-in drivers say about types, before any file is read. */
export class KnownTypes {
  /** Those in the config's `type`. */
  readonly listed: readonly string[];
  /** Those, and the keys of its `drivers` unless only listed types are wanted. */
  readonly named: readonly string[];
  /** Where the config lets templates be read. */
  readonly folders: readonly string[];
  private readonly settings: Settings;

  constructor(
    private readonly config: ParsedConfig,
    private readonly platform: Platform,
    /** Whether files of other types than the listed ones are left out. */
    readonly isListedOnly: boolean,
  ) {
    this.settings = readingConfig(() => resolveSettings(config, platform));
    const { includePaths, partialPaths, layoutPaths } = this.settings;
    const others = isListedOnly ? [] : Object.keys(config.drivers ?? {});
    this.listed = config.type ?? [];
    this.named = [...new Set([...this.listed, ...others])];
    this.folders = [...(config.includePaths ? includePaths : []), ...partialPaths, ...layoutPaths];
  }

  extensionsOf(type: string): readonly string[] {
    return this.settings.driverOf(type).options.templateExtension;
  }

  /** The named type that has the file's extension. */
  namedTypeOf(name: string): string | undefined {
    return this.named.find((type) => indexOfEnding(name, this.extensionsOf(type)) >= 0);
  }

  /** Whether there is one, not counting the empty extension, which every file has. */
  hasNamedExtension(name: string): boolean {
    const extensions = this.named.flatMap((type) => this.extensionsOf(type));
    return indexOfEnding(name, extensions.filter(Boolean)) >= 0;
  }

  /** The type that the library takes for the file's extension where no type is listed. */
  usualTypeOf(name: string): string | undefined {
    const builtIn = [...(this.platform.extensions ?? [])];
    return (
      this.settings.typeByExtension(name) ??
      builtIn.find(([, extensions]) => indexOfEnding(name, extensions) >= 0)?.[0]
    );
  }

  /** The type that the file's extension leaves no doubt about. */
  settledTypeOf(name: string): string | undefined {
    const isOpen = this.isListedOnly || isPage(name);
    return this.namedTypeOf(name) ?? (isOpen ? undefined : this.usualTypeOf(name));
  }

  /** False for a custom driver, and where the config chooses other delimiters. */
  hasUsualTags(type: string): boolean {
    const options = Object.entries(this.config.drivers?.[type] ?? {});
    return hasKnownTags(type) && !options.some(([key, value]) => value && CHANGES_TAGS.test(key));
  }
}
