import {
  type IncludeReference,
  messageOf,
  type Place,
  type Source,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';

const COMMENT_OR_STRING =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\$]|\\.|\$(?!\{))*`/g;

/** The code with its comments, and what is between its quotes, turned into spaces. */
function withoutProse(code: string): string {
  return code.replace(COMMENT_OR_STRING, (text) =>
    text[0] === '/' ? ' '.repeat(text.length) : `"${' '.repeat(text.length - 2)}"`,
  );
}

/** What the driver uses of `ejs.Template`. */
interface Scanner {
  readonly regex: RegExp;
  readonly mode: string | null;
  source: string;
  scanLine(token: string): void;
  generateSource(): void;
}

export interface Ejs {
  Template: new (text: string, options: object) => Scanner;
  compile(text: string, options: object): unknown;
}

/** The JavaScript in one tag. */
interface Tag {
  code: string;
  /** Where the code starts in the template, and in the body. */
  offset: number;
  start: number;
}

const CODE_MODES = new Set<unknown>(['eval', 'escaped', 'raw']);
const STATEMENT_START = /^ *; (?:__append\((?:escapeFn\()?)?/;
const SIZE_CHECK =
  '    ; if (__output.length > __nextCheck) __nextCheck = __runtime.guard.check(__output);\n';

/** The statements that EJS makes of a template, and the way back from them to its text. */
export class Body {
  readonly code: string;
  readonly tags: Tag[] = [];

  constructor(
    ejs: Ejs,
    readonly source: Source,
    options: object,
  ) {
    const scanner = new ejs.Template(source.text, { ...options, compileDebug: false });
    // EJS strips white space before it scans, so only its delimiters tell where it is.
    const delimiters = [...source.text.matchAll(new RegExp(scanner.regex, 'g'))];
    const scan = scanner.scanLine.bind(scanner);
    let passed = 0;
    let offset = 0;
    let code = '';
    scanner.scanLine = (token): void => {
      const next = delimiters[passed];
      const isCode = token !== next?.[0] && CODE_MODES.has(scanner.mode);
      scanner.source = '';
      scan(token);
      if (isCode) {
        code += `    ; __at = ${offset}\n`;
        // A tag that closes a block may end a pass of a loop.
        if (scanner.mode === 'eval' && token.includes('}')) code += SIZE_CHECK;
        const opening = STATEMENT_START.exec(scanner.source)?.[0].length ?? 0;
        this.tags.push({ code: token, offset, start: code.length + opening });
      } else if (token === next?.[0]) {
        offset = next.index + token.length;
        passed++;
      }
      code += scanner.source;
    };
    try {
      scanner.generateSource();
    } catch (cause) {
      const place = { source, offset: delimiters[passed]?.index };
      throw new TemplateSyntaxError(messageOf(cause), { place, cause });
    }
    this.code = code;
  }

  /** The place in the template of an offset in `code`. */
  placeOf(offset: number): Place {
    const { source } = this;
    const tag = this.tags.findLast(({ start }) => start <= offset) ?? this.tags[0];
    if (!tag) return { source };
    const inside = Math.max(Math.min(offset - tag.start, tag.code.trimEnd().length), 0);
    return { source, offset: tag.offset + inside };
  }

  /** The calls of `include` whose name is a plain string. */
  includes(): IncludeReference[] {
    return this.tags.flatMap(({ code, offset }) =>
      [...withoutProse(code).matchAll(/(?<![\w$.])include\s*\(\s*/g)].flatMap((call) => {
        const rest = code.slice(call.index + call[0].length);
        const name = /^(['"`])((?:(?!\1|\$\{)[^\\\n])+)\1\s*[,)]/.exec(rest)?.[2];
        const place = { source: this.source, offset: offset + call.index };
        return name === undefined ? [] : [{ name, place }];
      }),
    );
  }
}
