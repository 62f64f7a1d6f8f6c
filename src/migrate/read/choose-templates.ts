import type { ParsedConfig } from '../../../config/schema.js';
import { TemplateError } from '../../core/errors.js';
import type { Source } from '../../core/source.js';
import { readSource } from '../../node/data-file.js';
import { type Choice, chooseFiles } from './choice/choose-files.js';
import { asNotes } from './choice/findings.js';
import type { MigrationPlatform } from './platform.js';

export function sourceIfReadable(path: string, encoding: string | undefined): Source | undefined {
  try {
    return readSource(path, encoding);
  } catch {
    // Its unit already has the reason.
    return undefined;
  }
}

/** The files of a migration's source, as `check` chooses them, without those that must stay. */
export function chooseTemplates(
  source: string,
  config: ParsedConfig,
  to: string,
  platform: MigrationPlatform,
): Choice {
  const listed = config.type ?? [];
  const options = { isListedOnly: listed.length > 0, typeFlag: '--from' };
  const choice = chooseFiles(source, config, platform, options);
  // In a mixed tree, what is in the new engine already, or is code, stays as it is.
  const stays = (type: string): boolean =>
    !choice.isOneFile && listed.length !== 1 && (type === to || !platform.dialects.has(type));
  const staying = [...choice.types]
    .filter(([, type]) => stays(type))
    .map(([name, type]) => {
      const why = type === to ? 'the target' : 'which cannot be migrated';
      return { name, text: `Left out, as ${type}, ${why}` };
    });
  const types = new Map([...choice.types].filter(([, type]) => !stays(type)));
  const notes = [...choice.summary, ...choice.notes, ...asNotes(staying)];
  // Static pages alone, beside templates that stay, are not what was meant.
  const isIdle = staying.length > 0 && [...types.keys()].every((name) => choice.tagless.has(name));
  if (types.size > 0 && !isIdle) return { ...choice, types, notes };
  const advice =
    listed.length > 0
      ? `no file has the extension or the tags of ${listed.join(' or ')}. Set "templateExtension" for the driver in the config`
      : 'name their type with --from';
  const fault = `There are no templates to migrate in "${source}"`;
  const lines = [staying.length > 0 ? fault : `${fault}: ${advice}`, ...notes];
  throw new TemplateError(lines.join('\n'));
}
