import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { ParsedConfig } from '../../../config/schema.js';
import { TemplateError } from '../../core/errors.js';
import { resolveSettings } from '../../core/lookup/settings.js';
import type { Source } from '../../core/source.js';
import type { Config } from '../../core/types.js';
import { readSource } from '../../node/data-file.js';
import { statIfExists } from '../../node/disk.js';
import { filesBelow } from '../../node/folders.js';
import type { MigrationPlatform } from './platform.js';
import { TypeDetector } from './type-detector.js';

/** Programs, manuals and backups, which may well quote a tag. */
const NEVER_TEMPLATES = /(?:\.(?:p[lm]|cgi|t|pod|md|po|pot|[cm]?[jt]s|json|ya?ml|bak|orig)|~)$/i;
const LARGEST_GUESSED = 2_000_000;

export interface Choice {
  readonly root: string;
  readonly isOneFile: boolean;
  /** All files below the root. */
  readonly files: readonly string[];
  /** The templates among them, each with its type. */
  readonly types: ReadonlyMap<string, string>;
  readonly notes: readonly string[];
}

export function sourceIfReadable(path: string, encoding: string | undefined): Source | undefined {
  try {
    return readSource(path, encoding);
  } catch {
    // Its unit already has the reason.
    return undefined;
  }
}

/** Tells which files of a migration's source are templates, and of which type. */
export function chooseTemplates(
  source: string,
  config: ParsedConfig,
  to: string,
  platform: MigrationPlatform,
): Choice {
  const path = resolve(source);
  const stats = statIfExists(path);
  if (!stats) throw new TemplateError(`There is no file or folder "${source}"`);
  const isOneFile = !stats.isDirectory();
  const root = isOneFile ? dirname(path) : path;
  const files = isOneFile ? [basename(path)] : filesBelow(path);
  const detector = new TypeDetector(config as Config, platform);
  const { listed } = detector;

  /** Applications give their templates all kinds of extensions, such as .tpl and .inc. */
  const typeByContent = (file: string, type: string): string | undefined => {
    const tag = platform.dialects.get(type)?.().tag;
    const whole = join(root, file);
    if (!tag || NEVER_TEMPLATES.test(file) || statSync(whole).size > LARGEST_GUESSED)
      return undefined;
    const text = sourceIfReadable(whole, config.encoding)?.text ?? readFileSync(whole, 'latin1');
    return tag.test(text) && !text.includes('\0') ? type : undefined;
  };
  const typeOf = (file: string): string | undefined => {
    const type = listed.length > 0 ? detector.listedTypeOf(file) : detector.typeOf(file);
    if (isOneFile) return type ?? listed[0];
    if (listed.length === 1) return type ?? typeByContent(file, listed[0] as string);
    // In a mixed tree, what is in the new engine already, or is code, stays as it is.
    return type !== to && platform.dialects.has(type ?? '') ? type : undefined;
  };

  const types = new Map<string, string>();
  for (const file of files) {
    const type = typeOf(file);
    if (type) types.set(file, type);
  }
  if (types.size > 0) return { root, isOneFile, files, types, notes: [] };
  const { drivers } = resolveSettings(config, platform);
  const endings = listed.flatMap((type) => drivers.get(type)?.options.templateExtension ?? []);
  const reason =
    listed.length > 0
      ? `no file ends in ${endings.join(' or ')}. Set "templateExtension" for the driver in the config`
      : 'name their type with --from';
  throw new TemplateError(`There are no templates to migrate in "${source}": ${reason}`);
}
