import type { Place, Source } from '../../../core/source.js';
import { MARKS, type Mark, Strength, TMPL_TYPES, UNREAD_LANGUAGES } from './marks.js';

/** What is for the browser, is quoted, or is commented out. */
const ASIDE =
  /(<(script|style|template|code)(?:\s[^<>]*)?(?<!\/)>)([\s\S]*?)(?=<\/\2|$)|(<!--)([\s\S]*?)(?=-->|$)/gi;

/** The text with those parts blanked out, so that offsets stay as they are. */
function markupOf(text: string): string {
  return text.replace(ASIDE, (whole, element, _name, _body, comment) =>
    (element ?? comment).padEnd(whole.length),
  );
}

function isOf(language: string): (mark: Mark) => boolean {
  return ({ languages }) => languages.includes(language);
}

export function hasKnownTags(type: string): boolean {
  return MARKS.some(isOf(type));
}

/** What the tags of one file say about its language. */
export class Tags {
  /** That of its strongest tags. */
  readonly strength: number;
  /** The languages that have its strongest tags and, among those, the most of its others. */
  readonly languages: readonly string[];
  private readonly markup: string;
  private readonly found: readonly Mark[];

  constructor(private readonly source: Source) {
    this.markup = markupOf(source.text);
    this.found = MARKS.filter((mark) => this.match(mark));
    const telling = this.found.filter(({ strength }) => strength > Strength.opener);
    this.strength = Math.max(Strength.opener, ...telling.map(({ strength }) => strength));
    const possible = [...new Set(this.strongest.flatMap(({ languages }) => languages))];
    const scoreOf = (language: string): number => telling.filter(isOf(language)).length;
    const best = Math.max(...possible.map(scoreOf));
    const likely = possible.filter((one) => scoreOf(one) === best && TMPL_TYPES.indexOf(one) < 1);
    const ours = likely.filter((one) => !UNREAD_LANGUAGES.includes(one));
    this.languages = ours.length > 0 ? ours : likely;
  }

  /** Those of `languages` that anytemplate reads. */
  get types(): readonly string[] {
    return this.languages.filter((one) => !UNREAD_LANGUAGES.includes(one));
  }

  /** One of its strongest tags. */
  get example(): { text: string; place: Place } {
    const match = this.strongest[0] && this.match(this.strongest[0]);
    const text = match?.[0].trim().replace(/\s+/g, ' ').slice(0, 40) ?? '';
    return { text, place: { source: this.source, offset: match?.index ?? 0 } };
  }

  /** Whether the type has some of its strongest tags. */
  suggests(type: string): boolean {
    return this.types.length > 0 && this.strongest.some(isOf(type));
  }

  /** Whether it has tags of the type that are not just for the browser. */
  shows(type: string): boolean {
    return this.found.some(isOf(type));
  }

  /** Whether the type's engine would act on anything in it. */
  has(type: string): boolean {
    return MARKS.filter(isOf(type)).some(({ tag }) => tag.test(this.source.text));
  }

  private get strongest(): Mark[] {
    if (this.strength === Strength.opener) return [];
    return this.found.filter(({ strength }) => strength === this.strength);
  }

  private match({ tag, isAnywhere }: Mark): RegExpExecArray | null {
    return tag.exec(isAnywhere ? this.source.text : this.markup);
  }
}
