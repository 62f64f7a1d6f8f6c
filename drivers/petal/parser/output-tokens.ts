// A finished page holds `structure` values and embeds, so unlike a template it may be any HTML.

export interface Token {
  /** Comments and end tags are `other`. */
  readonly type: 'text' | 'start' | 'other';
  readonly text: string;
  readonly name: string;
  /** For a start tag, the index of its end tag. */
  end?: number;
}

const MARKUP =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<(\/?)([^\s<>/!?"']+)(?=[\s/>])(?:"[^<"]*"|'[^<']*'|[^<>"'])*>/gs;
const ATTRIBUTE = /([^\s=/>]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/g;

export function tokensOf(page: string): Token[] {
  const tokens: Token[] = [];
  const openByName = new Map<string, Token[]>();
  let copied = 0;
  const addText = (end: number): void => {
    if (end > copied) tokens.push({ type: 'text', text: page.slice(copied, end), name: '' });
  };
  for (const { 0: text, 1: slash, 2: name = '', index } of page.matchAll(MARKUP)) {
    addText(index);
    copied = index + text.length;
    const token: Token = { type: slash === '' ? 'start' : 'other', text, name };
    const open = openByName.get(name) ?? [];
    openByName.set(name, open);
    if (token.type === 'start' && !text.endsWith('/>')) open.push(token);
    const start = slash ? open.pop() : undefined;
    if (start) start.end = tokens.length;
    tokens.push(token);
  }
  addText(page.length);
  return tokens;
}

/** The attributes of a start tag as written. One without a value has `undefined`. */
export function attributesIn({ type, text, name }: Token): Map<string, string | undefined> {
  if (type !== 'start') return new Map();
  const matches = text.slice(name.length + 1).matchAll(ATTRIBUTE);
  return new Map(
    Array.from(matches, ([, key = '', double, single, bare]) => [key, double ?? single ?? bare]),
  );
}
