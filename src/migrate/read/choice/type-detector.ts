import { extensionOf, isPage, isText } from './file-names.js';
import type { KnownTypes } from './known-types.js';
import { Strength } from './marks.js';
import type { Tags } from './tags.js';

/** A file that may be a template. */
export interface Candidate {
  readonly name: string;
  readonly tags: Tags;
}

export function groupedBy<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => string,
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Tells the types of the files of one tree: by extension, by tags, and by the files around. */
export class TypeDetector {
  readonly types = new Map<Candidate, string>();
  /** The files whose tags fit several types, of which nothing speaks for one. */
  readonly unclear: Candidate[] = [];
  /** The types that some file is of beyond doubt. */
  private readonly present = new Set<string>();

  constructor(
    files: readonly Candidate[],
    private readonly known: KnownTypes,
    /** A file that was asked for by name is a template, whatever its extension. */
    private readonly isOneFile: boolean,
  ) {
    for (const file of files) this.set(file, this.settledTypeOf(file));
    const open = files.filter((file) => !this.types.has(file));
    const pages = open.filter(({ name }) => isOneFile || isPage(name));
    const beyondDoubt = pages.flatMap((file) => this.clearTypeOf(file) ?? []);
    for (const type of [...this.types.values(), ...beyondDoubt]) this.present.add(type);
    for (const group of groupedBy(pages, ({ name }) => extensionOf(name)).values()) {
      const main = this.namedTypeOf(group) ?? this.majorityOf(group);
      for (const file of group) this.set(file, this.typeOfPage(file, main));
    }
    this.settleWeakDoubts();
    for (const file of open.filter(({ name }) => !isOneFile && !isPage(name))) {
      this.set(file, this.typeOfOther(file));
    }
  }

  private set(file: Candidate, type: string | undefined): void {
    if (type !== undefined) this.types.set(file, type);
  }

  private settledTypeOf({ name, tags }: Candidate): string | undefined {
    const { known } = this;
    const settled = known.settledTypeOf(name);
    if (settled || !this.isOneFile) return settled;
    if (!known.isListedOnly && known.usualTypeOf(name)) return undefined;
    return known.listed.find((type) => tags.shows(type)) ?? known.listed[0];
  }

  /** The type that a file's tags leave, or the one of several that other files are of. */
  private clearTypeOf({ tags: { types, strength } }: Candidate): string | undefined {
    if (strength < Strength.clear || this.known.isListedOnly) return undefined;
    const left = types.length > 1 ? types.filter((type) => this.present.has(type)) : types;
    return left.length === 1 ? left[0] : undefined;
  }

  /** A type that the config names takes an extension under which its tags are found. */
  private namedTypeOf(group: readonly Candidate[]): string | undefined {
    const { named, isListedOnly } = this.known;
    const shown = named.find((type) => group.some(({ tags }) => tags.shows(type)));
    if (shown || !isListedOnly || this.present.size > 0) return shown;
    // Nothing else is of the type, so its tags may be unknown to us or all in scripts.
    const mayHave = (type: string): boolean =>
      !this.known.hasUsualTags(type) || group.some(({ tags }) => tags.has(type));
    return named.find(mayHave);
  }

  /** The type of most of the files with clear tags, which is then that of their extension. */
  private majorityOf(group: readonly Candidate[]): string | undefined {
    const voters = group.filter(({ tags }) => tags.strength >= Strength.clear);
    const votes = voters.flatMap((file) => this.clearTypeOf(file) ?? []);
    const [most] = [...groupedBy(votes, String).values()].sort((a, b) => b.length - a.length);
    return most && most.length * 2 > votes.length ? most[0] : undefined;
  }

  private typeOfPage(file: Candidate, main: string | undefined): string | undefined {
    const { known } = this;
    const { name, tags } = file;
    if (main && (tags.strength < Strength.sure || tags.suggests(main))) return main;
    const named = known.named.find((type) => tags.suggests(type) || this.mayBeOf(tags, type, main));
    if (named || known.isListedOnly) return named;
    const usual = known.usualTypeOf(name);
    if (tags.types.length === 0) {
      // Beside the types of a config, a page without tags is a static file.
      const isStatic = known.listed.length > 0 && this.present.size > 0;
      return isStatic ? undefined : usual;
    }
    const type = usual && tags.suggests(usual) ? usual : this.clearTypeOf(file);
    if (!type) this.unclear.push(file);
    return type;
  }

  /** A type that was asked for keeps a file with its tags, though others in it are stronger. */
  private mayBeOf(tags: Tags, type: string, main: string | undefined): boolean {
    const { known } = this;
    return known.isListedOnly && type === main && (tags.shows(type) || !known.hasUsualTags(type));
  }

  /** Beside real templates, a page with only such tags as `{{ name }}` is no reason to stop. */
  private settleWeakDoubts(): void {
    const isWeak = this.unclear.every(({ tags }) => tags.strength < Strength.clear);
    if (isWeak && this.present.size > 0) this.unclear.length = 0;
  }

  /** Applications give templates all kinds of extensions. Such a file needs tags of its own. */
  private typeOfOther(file: Candidate): string | undefined {
    const { known, present } = this;
    const { name, tags } = file;
    const owner = known.usualTypeOf(name);
    if (owner && tags.has(owner)) return undefined;
    const isClear = tags.strength >= Strength.clear;
    const named = known.named.find((type) => (isClear || isText(name)) && tags.suggests(type));
    if (named || !isClear) return named;
    if (present.size > 0) return [...present].find((type) => tags.suggests(type));
    return tags.strength === Strength.sure ? this.clearTypeOf(file) : undefined;
  }
}
