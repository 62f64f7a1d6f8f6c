import { findLabel, type Span } from '../runtime.js';

interface Keyword extends Span {
  readonly word: 'IF' | 'ELSE' | 'ENDIF';
}

function* keywordsIn(text: string): Generator<Keyword> {
  for (let from = 0; ; ) {
    const opening = findLabel(text, from, '[[IF ');
    for (const match of text.slice(from, opening?.start).matchAll(/\[\[(ELSE|ENDIF)\]\]/g)) {
      const start = from + match.index;
      const word = match[1] === 'ELSE' ? 'ELSE' : 'ENDIF';
      yield { word, label: '', start, end: start + match[0].length };
    }
    if (!opening) return;
    yield { word: 'IF', ...opening };
    from = opening.end;
  }
}

/**
 * The keywords, less each `IF` and `ENDIF` that has no partner. Blocks nest. Where there are more
 * `IF`s than `ENDIF`s the earlier `IF` wins, as in the original, which knows no nesting.
 */
export function pairedKeywords(text: string): Keyword[] {
  const keywords: Keyword[] = [];
  const open: Keyword[] = [];
  for (const keyword of keywordsIn(text)) {
    if (keyword.word === 'IF') open.push(keyword);
    if (keyword.word !== 'ENDIF' || open.pop()) keywords.push(keyword);
  }
  const unclosed = new Set(open);
  const dropped = new Set<Keyword>();
  let waiting: Keyword | undefined;
  for (const keyword of keywords) {
    if (keyword.word !== 'IF') continue;
    if (waiting) dropped.add(keyword);
    waiting = unclosed.has(keyword) ? (waiting ?? keyword) : undefined;
  }
  return keywords.filter((keyword) => keyword !== waiting && !dropped.has(keyword));
}
