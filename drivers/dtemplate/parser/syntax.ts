import type { Options } from '../options.js';

const WORD = '[\\p{L}\\p{M}\\p{Nd}_]';

export interface EncoderUse {
  readonly name: string;
  readonly parameter: string | undefined;
}

/** The patterns that the options make. Those that search are global, and the others sticky. */
export class Syntax {
  readonly start: RegExp;
  readonly end: RegExp;
  readonly endHere: RegExp;
  readonly nameHere: RegExp;
  readonly formatHere: RegExp;
  readonly formatEnd: RegExp;
  readonly encodersHere: RegExp;
  private readonly parameterEnd: RegExp;

  constructor(private readonly options: Options) {
    const { END_DELIMITER: end, ENCODER_SEP: encoders, VAR_PATH_SEP: step } = options;
    this.start = withFlag(options.START_DELIMITER, 'g');
    this.end = withFlag(end, 'g');
    this.endHere = withFlag(end, 'y');
    this.nameHere = new RegExp(`(?:${WORD}|${step.source})+`, `${step.flags}y`);
    this.formatHere = withFlag(options.PRINTF_SEP, 'y');
    const afterFormat = `(?<=${WORD})(?=${encoders.source}|${end.source})`;
    this.formatEnd = new RegExp(afterFormat, `${end.flags}g`);
    this.encodersHere = withFlag(encoders, 'y');
    const { source, flags } = options.ENCODER_PARAM_END;
    this.parameterEnd = new RegExp(`(?:${source})$`, flags);
  }

  pathOf(name: string): string[] {
    const parts = piecesOf(name, this.options.VAR_PATH_SEP);
    while (parts.length > 1 && parts.at(-1) === '') parts.pop();
    return parts;
  }

  encodersOf(list: string): EncoderUse[] {
    return piecesOf(list, this.options.ENCODER_SEP).map((written) => {
      const start = this.options.ENCODER_PARAM_START.exec(written);
      if (!start) return { name: written, parameter: undefined };
      const rest = written.slice(start.index + start[0].length);
      return {
        name: written.slice(0, start.index),
        parameter: rest.replace(this.parameterEnd, ''),
      };
    });
  }
}

function withFlag({ source, flags }: RegExp, flag: string): RegExp {
  return new RegExp(source, flags + flag);
}

/** Unlike `split`, this leaves out what the groups of the separator capture. */
function piecesOf(text: string, separator: RegExp): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (const match of text.matchAll(withFlag(separator, 'g'))) {
    pieces.push(text.slice(start, match.index));
    start = match.index + match[0].length;
  }
  pieces.push(text.slice(start));
  return pieces;
}
