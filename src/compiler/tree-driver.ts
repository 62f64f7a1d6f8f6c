import { type CompileContext, type Compiled, Driver } from '../core/driver.js';
import type { Source } from '../core/source.js';
import { compile, type RenderFunction } from './generator/compile.js';
import type { Dialect } from './generator/dialect.js';
import type { BranchObserver } from './generator/generator.js';
import type { Statement, Tree } from './tree.js';

/** The `object` of a template in one of our dialects. */
export interface Program {
  readonly tree: Tree;
  /** The generated JavaScript. */
  readonly code: string;
}

/** The base of a dialect's driver: a parser, and the rules by which its tree is compiled. */
export abstract class TreeDriver<Options extends object = object> extends Driver<Options> {
  /** Set by a migration, which has to know the branches that its data takes. */
  protected readonly observer: BranchObserver | undefined = undefined;

  abstract parse(source: Source, context: CompileContext): Tree;

  protected abstract dialectFor(tree: Tree): Dialect;

  override compile(source: Source, context: CompileContext): Compiled {
    const tree = this.parse(source, context);
    const render = this.compileBody(tree.body, this.dialectFor(tree));
    const object: Program = { tree, code: render.code };
    return { render, object };
  }

  protected compileBody(body: readonly Statement[], dialect: Dialect): RenderFunction {
    return compile(body, dialect, {
      limits: this.limits,
      host: this.host,
      observer: this.observer,
    });
  }
}
