import { parse, type Token, tokTypes } from 'acorn';
import { TemplateError } from '../core/errors.js';
import { messageOf } from '../core/failures.js';

/** So that the module may stand inside a `<script>` element. Takes a string as it is written. */
export function withoutScriptEnds(literal: string): string {
  return literal.replace(/<\/(?=script)/gi, '<\\/').replaceAll('<!--', '<\\x21--');
}

/** What `new Function` would make, as it stands in an ES module. */
export function functionText(parameters: readonly string[], body: string): string {
  const code = `(function (${parameters.join(', ')}) {\n${body}\n})`;
  const tokens: Token[] = [];
  try {
    parse(code, { ecmaVersion: 'latest', sourceType: 'module', onToken: tokens });
  } catch (cause) {
    const fault = messageOf(cause).replace(/ \(\d+:\d+\)$/, '');
    const reason = `It cannot be built, as its JavaScript is not valid in strict mode: ${fault}`;
    throw new TemplateError(reason, { cause });
  }
  let text = '';
  let done = 0;
  for (const { start, end } of tokens.filter(({ type }) => type === tokTypes.string)) {
    text += code.slice(done, start) + withoutScriptEnds(code.slice(start, end));
    done = end;
  }
  return (text + code.slice(done)).slice(1, -1);
}
