import { createTemplates } from 'anytemplate';

export function viewsOf(sources, native = {}, config = {}) {
  return createTemplates({ type: 'nunjucks', sources, drivers: { nunjucks: native }, ...config });
}

/** An extension for `{% name args %}body{% endname %}`. */
export function pairedTag(name, kind, run) {
  return {
    tags: [name],
    parse(parser, nodes) {
      const { value } = parser.nextToken();
      const args = parser.parseSignature(null, true);
      parser.advanceAfterBlockEnd(value);
      const body = parser.parseUntilBlocks(`end${name}`);
      parser.advanceAfterBlockEnd();
      return new nodes[kind](this, 'run', args, [body]);
    },
    run,
  };
}
