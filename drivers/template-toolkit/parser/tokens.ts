/**
 * `type` is IDENT, NUMBER, LITERAL, FILENAME, TEXT, COMMENT, UNKNOWN, EOF, a keyword in capitals,
 * or a symbol. Spellings of one thing, such as `&&` and `AND`, have the same type.
 */
export interface Token {
  readonly type: string;
  readonly text: string;
  readonly offset: number;
}

/** After these a word keeps its case under ANYCASE, so that it can be a name. */
const BEFORE_NAMES = `GET SET CALL DEFAULT INSERT INCLUDE PROCESS WRAPPER BLOCK USE PLUGIN FILTER
  MACRO IN TO STEP AND OR NOT DIV MOD IF UNLESS ELSIF FOR WHILE SWITCH CASE META THROW CATCH VIEW
  . , ( [ { == != < <= > >= - * %`.split(/\s+/);

const OTHERS = `END PERL RAWPERL ELSE NEXT TRY FINAL LAST RETURN STOP CLEAR DEBUG
  ) ] } \${ $ + / ; : ? = _ \\`.split(/\s+/);

export const TYPES_BEFORE_NAMES: ReadonlySet<string> = new Set(BEFORE_NAMES);

export const TYPES_BY_SPELLING: ReadonlyMap<string, string> = new Map([
  ...[...BEFORE_NAMES, ...OTHERS].map((type) => [type, type] as const),
  ...['and', 'or', 'not', 'mod', 'div'].map((word) => [word, word.toUpperCase()] as const),
  ['FOREACH', 'FOR'],
  ['BREAK', 'LAST'],
  ['&&', 'AND'],
  ['||', 'OR'],
  ['!', 'NOT'],
  ['|', 'FILTER'],
  ['..', 'TO'],
  ['=>', '='],
]);
