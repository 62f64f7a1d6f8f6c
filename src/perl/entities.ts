import { characterEntitiesHtml4 } from 'character-entities-html4';

const CHARACTERS_BY_NAME = new Map([...Object.entries(characterEntitiesHtml4), ['apos', "'"]]);
const NAMES_BY_CHARACTER = new Map(
  Object.entries(characterEntitiesHtml4).map(([name, character]) => [character, name]),
);

const REFERENCE = /&(?:#(\d+)|#[xX]([\da-fA-F]+)|(\w+))(;?)/g;
const UNSAFE_IN_HTML = /[^\t\n\r -~]|[&<>"']/gu;

/** The character that `&name;` stands for in HTML 4 or XML. */
export function characterNamed(name: string): string | undefined {
  return CHARACTERS_BY_NAME.get(name);
}

/** The character that `&#code;` stands for, if a document may hold it. */
export function characterNumbered(code: number): string | undefined {
  if (code === 0 || code > 0x10ffff || (code & 0xfffe) === 0xfffe) return undefined;
  return code >= 0xd800 && code <= 0xdfff ? '\uFFFD' : String.fromCodePoint(code);
}

/** Decodes once, as Perl's HTML::Entities does: only a name beyond Latin-1 needs its semicolon. */
export function decodeEntities(text: string): string {
  return text.replace(REFERENCE, (whole: string, ...groups: (string | undefined)[]) => {
    const [decimal, hexadecimal, name, semicolon] = groups;
    if (name === undefined)
      return characterNumbered(Number(decimal ?? `0x${hexadecimal}`)) ?? whole;
    const character = characterNamed(name);
    return character !== undefined && (semicolon || character <= '\xFF') ? character : whole;
  });
}

/** One character by its HTML 4 name, else by its number: decimal below 256, and then hexadecimal. */
export function entityOf(character: string): string {
  const name = NAMES_BY_CHARACTER.get(character);
  if (name !== undefined) return `&${name};`;
  const code = character.codePointAt(0) ?? 0;
  return code < 256 ? `&#${code};` : `&#x${code.toString(16).toUpperCase()};`;
}

/**
 * Encodes what `unsafe`, a global Unicode pattern, matches. By default that is what Perl's
 * HTML::Entities encodes: `& < > " '`, control characters and all beyond ASCII.
 */
export function encodeEntities(text: string, unsafe: RegExp = UNSAFE_IN_HTML): string {
  return text.replace(unsafe, entityOf);
}
