import {
  asTemplateError,
  messageOf,
  type Place,
  type Source,
  TemplateError,
  TemplateSyntaxError,
} from '../../src/core/driver-kit.js';
import type { Environment, Node, NunjucksModule } from './engine.js';

/** An error of the parser or the compiler. One that has no position lies at `otherwise`. */
export function syntaxError(cause: unknown, otherwise: Place): Error {
  if (cause instanceof RangeError || cause instanceof TemplateError) {
    return asTemplateError(cause, otherwise);
  }
  const { lineno: line, colno: column } = cause as { lineno?: number; colno?: number };
  const place = line ? { source: otherwise.source, line, column } : otherwise;
  // The parser reads on past the end of the text in places.
  const reason = cause instanceof TypeError ? 'Unfinished or malformed tag' : messageOf(cause);
  return new TemplateSyntaxError(reason, { cause, place });
}

export function parse(source: Source, nunjucks: NunjucksModule, env: Environment): Node {
  let { text } = source;
  for (const extension of env.extensionsList) text = extension.preprocess?.(text) ?? text;
  const parser = new nunjucks.parser.Parser(nunjucks.lexer.lex(text, env.opts));
  const { tokens } = parser;
  const here = (): Place => ({ source, line: tokens.lineno + 1, column: tokens.colno + 1 });
  // An error at the end of the text has no position: it belongs to the tag that is still open.
  const open: Place[] = [];
  let lastExpression: Place | undefined;
  const parseStatement = parser.parseStatement.bind(parser);
  const parseExpression = parser.parseExpression.bind(parser);
  const advance = parser.advanceAfterVariableEnd.bind(parser);
  parser.extensions = env.extensionsList;
  parser.parseStatement = () => {
    const { lineno, colno } = tokens;
    open.push(here());
    const statement = parseStatement();
    open.pop();
    // The node of an extension's tag has no position.
    if (statement && statement.lineno === undefined) Object.assign(statement, { lineno, colno });
    return statement;
  };
  parser.parseExpression = () => {
    const start = here();
    open.push(start);
    const expression = parseExpression();
    open.pop();
    lastExpression = start;
    return expression;
  };
  parser.advanceAfterVariableEnd = () => {
    open.push(lastExpression ?? here());
    advance();
    open.pop();
  };
  try {
    return parser.parseAsRoot();
  } catch (thrown) {
    const isInComment = messageOf(thrown).includes('end of comment, got');
    const opener = env.opts.tags?.commentStart ?? '{#';
    const comment = { source, offset: Math.max(0, source.text.lastIndexOf(opener)) };
    throw syntaxError(thrown, isInComment ? comment : (open.at(-1) ?? here()));
  }
}
