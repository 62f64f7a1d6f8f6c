import type { TemplateError } from '../../core/errors.js';
import type { Include, Position } from '../tree.js';

/** The includes around a point, innermost first. */
export interface IncludeChain {
  readonly node: Pick<Include, 'name' | 'at'>;
  readonly outer: IncludeChain | undefined;
}

/** A position that knows its own includes, as it has to where one was spliced and has no node. */
export interface NestedPosition extends Position {
  readonly inside?: IncludeChain | undefined;
}

/** Places an error at `at`, and adds the includes that lead there to its chain. */
export function locateInside<Failure extends TemplateError>(
  error: Failure,
  at: NestedPosition,
  inside = at.inside,
): Failure {
  error.locate(at);
  for (let chain = inside; chain; chain = chain.outer) {
    error.addStep('include', chain.node.name).locate(chain.node.at);
  }
  return error;
}
