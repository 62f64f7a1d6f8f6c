import { readingConfig } from '../../core/failures.js';
import type { Platform } from '../../core/lookup/registry.js';
import { readConfig, resolveSettings } from '../../core/lookup/settings.js';
import type { Config } from '../../core/types.js';

/** Tells a file's type for the commands: one of the config's that has its extension, else any. */
export class TypeDetector {
  /** The types that the config lists, if it lists any. */
  readonly listed: readonly string[];
  private readonly configured: [type: string, extensions: readonly string[]][];

  constructor(
    config: Config,
    private readonly platform: Platform,
  ) {
    const parsed = readConfig(config, platform);
    const { drivers } = readingConfig(() => resolveSettings(parsed, platform));
    const named = [...new Set([...(parsed.type ?? []), ...Object.keys(parsed.drivers ?? {})])];
    this.listed = parsed.type ?? [];
    this.configured = named.map((type) => [
      type,
      drivers.get(type)?.options.templateExtension ?? [],
    ]);
  }

  listedTypeOf(file: string): string | undefined {
    const type = this.configured.find(([, extensions]) => hasExtension(file, extensions))?.[0];
    return type !== undefined && this.listed.includes(type) ? type : undefined;
  }

  typeOf(file: string): string | undefined {
    const configured = this.configured.find(([, extensions]) => hasExtension(file, extensions));
    if (configured) return configured[0];
    for (const [type, load] of this.platform.loaders) {
      if (hasExtension(file, load().extensions)) return type;
    }
    return undefined;
  }
}

function hasExtension(file: string, extensions: readonly string[]): boolean {
  return extensions.some((ending) => file.toLowerCase().endsWith(ending.toLowerCase()));
}
