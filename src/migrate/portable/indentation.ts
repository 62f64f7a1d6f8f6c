import type { IncludeStep } from './form.js';
import { allSteps } from './traverse.js';

const OPENS_VERBATIM = /<(?:pre|textarea)\b/i;
const VERBATIM = /(<pre\b.*?(?:<\/pre>|$)|<textarea\b.*?(?:<\/textarea>|$))/is;

/** Whether the lines of an included file are HTML in which indentation means nothing. */
export function mayLoseIndentation(include: IncludeStep, escapeName: string): boolean {
  const { source, offset } = include.at;
  const isInside = OPENS_VERBATIM.test(
    source.text
      .slice(0, offset)
      .split(/<\/(?:pre|textarea)>/i)
      .at(-1) ?? '',
  );
  const texts = allSteps(include.body ?? []).flatMap((step) =>
    step.kind === 'text' ? step.text : [],
  );
  const isHtml =
    escapeName === 'html' && /<\/?[a-z][\w-]*[\s>]/i.test(source.text + include.source.text);
  return (
    isHtml &&
    !isInside &&
    ![include.source.text, ...texts].some((text) => OPENS_VERBATIM.test(text))
  );
}

/** HTML without the indentation of its lines, except inside `<pre>` and `<textarea>`. */
export function withoutIndentation(html: string): string {
  const parts = `\n${html}`.split(VERBATIM);
  return parts
    .map((part, index) => (index % 2 === 1 ? part : part.replace(/\n[ \t]+/g, '\n')))
    .join('');
}
