import { messageOf, type Source, TemplateSyntaxError } from '../../src/core/driver-kit.js';
import type { Settings, Token } from './engine.js';

/** Where the tag or section that is never closed begins. Mustache says where the text ends. */
function unclosedAt(text: string, [opener, closer]: [string, string]): number | undefined {
  const sections: number[] = [];
  for (let start = text.indexOf(opener); start !== -1; ) {
    const inside = start + opener.length;
    const end = text.indexOf(closer, inside);
    if (end === -1) return start;
    const content = text.slice(inside, end).trim();
    if (content[0] === '{' && !text.includes(`}${closer}`, inside)) return start;
    const next = end + closer.length;
    if (content[0] === '#' || content[0] === '^') sections.push(start);
    if (content[0] === '/') sections.pop();
    if (content[0] === '=') {
      const [left, right] = content.slice(1, -1).trim().split(/\s+/);
      if (!left || !right) return start;
      [opener, closer] = [left, right];
    }
    start = text.indexOf(opener, next);
  }
  return sections.at(-1);
}

export function parse(source: Source, { writer, tags }: Settings): Token[] {
  try {
    return writer.parse(source.text, tags);
  } catch (cause) {
    const message = messageOf(cause);
    const [, reason = message, at = source.text.length] = /^(.*) at (\d+)$/s.exec(message) ?? [];
    const offset = Number(at) < source.text.length ? Number(at) : unclosedAt(source.text, tags);
    throw new TemplateSyntaxError(reason, { cause, place: { source, offset } });
  }
}

/** The tags that print or test something, in the order of the text. */
export function* tagsOf(tokens: readonly Token[]): Generator<Token> {
  for (const token of tokens) {
    if (['text', '!', '='].includes(token[0])) continue;
    yield token;
    if (token[0] === '#' || token[0] === '^') yield* tagsOf(token[4] as Token[]);
  }
}
