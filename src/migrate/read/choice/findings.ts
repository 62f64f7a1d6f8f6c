import { TemplateError } from '../../../core/errors.js';
import { extensionOf, isPage } from './file-names.js';
import type { KnownTypes } from './known-types.js';
import { Strength } from './marks.js';
import { type Candidate, groupedBy } from './type-detector.js';

// What a user is told about a choice of files.

const MOST_NAMED = 10;

/** The tags of some files fit more than one type. */
export class UnclearTypeError extends TemplateError {}

/** Something that holds for a file, in words that others may share. */
export interface Remark {
  readonly name: string;
  readonly text: string;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function oneOf(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : `${words[0]}`;
}

export function listOf(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return names.slice(0, MOST_NAMED).join(', ') + more;
}

/** One line for each thing that is said, with the files for which it holds. */
export function asNotes(remarks: readonly Remark[]): string[] {
  return [...groupedBy(remarks, ({ text }) => text)].map(
    ([text, group]) => `${text}: ${listOf(group.map(({ name }) => name))}`,
  );
}

export function unclearError(files: readonly Candidate[], typeFlag: string): UnclearTypeError {
  // The file with the strongest tags leaves the fewest candidates.
  const [{ tags }] = files.toSorted((a, b) => b.tags.strength - a.tags.strength) as [Candidate];
  const candidates = tags.strength < Strength.clear ? [...tags.types, 'plain text'] : tags.types;
  const names = listOf(files.map(({ name }) => name));
  return new UnclearTypeError(
    `Cannot tell the engine of ${names}: "${tags.example.text}" may be ${oneOf(candidates)}. Give ${typeFlag}`,
  );
}

/** Whether nothing in a file, its name included, speaks for the type that it was given. */
export function isTagless({ name, tags }: Candidate, type: string, known: KnownTypes): boolean {
  return !known.settledTypeOf(name) && known.hasUsualTags(type) && !tags.has(type);
}

/** Says which types were taken, where the config does not give them their extensions. */
export function describeTypes(
  types: ReadonlyMap<Candidate, string>,
  known: KnownTypes,
  isOneFile: boolean,
): string[] {
  const told = [...types].filter(([{ name }]) => !known.namedTypeOf(name));
  if (isOneFile) {
    return told
      .filter(
        ([{ name }, type]) => type !== known.usualTypeOf(name) && !known.listed.includes(type),
      )
      .map(([{ name }, type]) => `Read as ${type}, by its tags: ${name}`);
  }
  return [...groupedBy(told, ([, type]) => type)].map(([type, group]) => {
    const files = group.map(([file]) => file);
    const extensions = new Set(files.map(({ name }) => extensionOf(name) || 'no extension'));
    const tagless = files.filter((file) => isTagless(file, type, known)).length;
    const rest = tagless > 0 ? `, ${tagless} without its tags` : '';
    return `Read as ${type}: ${counted(files.length, 'file')} (${[...extensions].join(' ')})${rest}`;
  });
}

/** Why a file that looks like a template was not chosen. */
export function remarkOnLeftOut({ name, tags }: Candidate, known: KnownTypes): Remark[] {
  const owner = isPage(name) ? undefined : known.usualTypeOf(name);
  if (owner) return [{ name, text: `Left out, as ${owner}` }];
  if (tags.strength < (isPage(name) ? Strength.weak : Strength.sure)) return [];
  return [{ name, text: `Left out, with tags of ${oneOf(tags.languages)}` }];
}

/**
 * Finds the templates whose tags are another language's. That is a fault, unless they may be
 * meant for the browser and other files show that the type is right.
 */
export function findForeignTags(
  types: ReadonlyMap<Candidate, string>,
  known: KnownTypes,
  isOneFile: boolean,
): { faults: Map<string, TemplateError>; remarks: Remark[] } {
  const faults = new Map<string, TemplateError>();
  const remarks: Remark[] = [];
  const borneOut = new Set([...types].flatMap(([{ tags }, type]) => (tags.has(type) ? type : [])));
  for (const [{ name, tags }, type] of types) {
    const { strength, languages } = tags;
    if (languages.length === 0 || tags.suggests(type) || !known.hasUsualTags(type)) continue;
    const foreign = `tags of ${oneOf(languages)}`;
    if (tags.has(type)) {
      if (strength < Strength.sure && tags.types.length > 0) continue;
      remarks.push({ name, text: `Read as ${type}, though with ${foreign} too` });
    } else if (
      strength === Strength.weak
        ? isOneFile || borneOut.has(type)
        : strength === Strength.clear && isPage(name) && borneOut.has(type)
    ) {
      remarks.push({ name, text: `Read as ${type}, though with only ${foreign}` });
    } else {
      const { text, place } = tags.example;
      const reason = `It is read as ${type}, but has only ${foreign}, such as "${text}". Name the right type, or its delimiters in the config`;
      faults.set(name, new TemplateError(reason, { place }));
    }
  }
  return { faults, remarks };
}
