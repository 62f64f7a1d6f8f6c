import type { Source } from '../../../src/core/driver-kit.js';
import type { Environment, NunjucksModule, Program } from '../engine.js';
import { parse, syntaxError } from '../parser.js';
import { Code } from './code.js';
import { withExpressions } from './expressions.js';
import { withLinks } from './links.js';
import { withLoops } from './loops.js';
import { withStatements } from './statements.js';

export type Compile = (source: Source) => Program;

/**
 * Nunjucks' own compiler decides scopes, loops, assignments, the arguments of macros and operators.
 * Its callbacks are replaced, since with them the code depends on which filters are async, errors
 * name the wrong file, and a long page overflows the stack.
 */
export function compilerOf(nunjucks: NunjucksModule, env: Environment): Compile {
  const Base = withStatements(withExpressions(nunjucks.compiler.Compiler));
  const Compiler = withLinks(withLoops(Base, nunjucks), nunjucks);
  return (source) => {
    const tree = parse(source, nunjucks, env);
    const compiler = new Compiler(undefined, env.opts.throwOnUndefined);
    compiler.code = new Code(compiler, source);
    try {
      compiler.compile(tree);
    } catch (thrown) {
      throw syntaxError(thrown, compiler.code.places.at(-1) ?? { source });
    }
    return compiler.code.finish();
  };
}
