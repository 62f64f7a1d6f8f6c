import type * as Yaml from 'yaml';
import { TemplateSyntaxError } from '../core/errors.js';
import { messageOf } from '../core/failures.js';
import type { Source } from '../core/source.js';
import type { StaysText } from './data-numbers.js';
import { loadPackage } from './packages.js';

/** How many values the aliases of a file may stand for in all. Long text counts as several. */
const MOST_ALIASED = 5_000_000;
const CHARACTERS_A_VALUE = 40;

interface Anchor {
  readonly node: Yaml.Node;
  /** The values in it. Nothing until its end is reached. */
  size?: number;
}

function yaml(): typeof Yaml {
  return loadPackage('yaml', 'Reading YAML');
}

function fault(source: Source, reason: string, offset?: number, cause?: unknown): Error {
  return new TemplateSyntaxError(reason, { cause, place: { source, offset } });
}

function syntaxFault(source: Source, error: Yaml.YAMLError): Error {
  const [offset] = error.pos;
  const [line = ''] = source.text.slice(source.text.lastIndexOf('\n', offset) + 1).split('\n', 1);
  const hint = line.includes('\u00a0')
    ? '. This line has a no-break space, which is no space to YAML'
    : '';
  return fault(source, `Not valid YAML: ${error.message}${hint}`, offset, error);
}

function isEmpty({ contents }: Yaml.Document): boolean {
  return !contents || (yaml().isScalar(contents) && contents.value === null && !contents.source);
}

/** A closing `---` starts a second document, but an empty one. */
function onlyDocument(source: Source): Yaml.Document | undefined {
  const documents = yaml().parseAllDocuments(source.text, { merge: true, prettyErrors: false });
  const [error] = 'empty' in documents ? documents.errors : documents.flatMap((one) => one.errors);
  if (error) throw syntaxFault(source, error);
  const [first, second] = documents.filter((document) => !isEmpty(document));
  if (!second) return first;
  throw fault(
    source,
    'The data must be one YAML document, but another starts here',
    second.range[0],
  );
}

/**
 * Puts what each alias stands for in its place, which the library takes quadratic time to find.
 * Refuses aliases of aliases that make a few lines into more data than anything can render.
 */
function expandAliases(document: Yaml.Document, source: Source): void {
  const { isAlias, isCollection, isNode, isPair, isScalar } = yaml();
  const anchors = new Map<string, Anchor>();
  let total = 0;
  let aliased = 0;

  function meaningOf(alias: Yaml.Alias): Yaml.Node {
    const anchor = anchors.get(alias.source);
    const offset = alias.range?.[0];
    if (!anchor) {
      throw fault(source, `Not valid YAML: No anchor "${alias.source}" comes before this`, offset);
    }
    // Inside its own anchor, an alias is a reference back, and stays one.
    if (anchor.size === undefined) return alias;
    total += anchor.size;
    aliased += anchor.size;
    if (aliased <= MOST_ALIASED) return anchor.node;
    const most = MOST_ALIASED.toLocaleString('en');
    throw fault(source, `The aliases of this YAML expand to more than ${most} values`, offset);
  }

  function expanded(node: unknown): unknown {
    if (isAlias(node)) return meaningOf(node);
    if (isPair(node))
      return Object.assign(node, { key: expanded(node.key), value: expanded(node.value) });
    if (!isNode(node)) return node;
    const before = total;
    const anchor: Anchor = { node };
    if (node.anchor) anchors.set(node.anchor, anchor);
    total += 1 + (isScalar(node) ? (node.source?.length ?? 0) / CHARACTERS_A_VALUE : 0);
    if (isCollection(node)) node.items = node.items.map(expanded);
    anchor.size = total - before;
    return node;
  }

  expanded(document.contents);
}

/** Dates stay text, and so do keys and the numbers that `staysText` picks. */
export function parseYaml({ file, text }: Source, staysText: StaysText): unknown {
  const source = { file, text: text.replace(/\r(?!\n)/g, '\n') };
  const document = onlyDocument(source);
  if (!document) return null;
  yaml().visit(document, {
    Scalar(role, node) {
      const { value, source: typed = '' } = node;
      const isText = typeof value === 'number' && (role === 'key' || staysText(typed, value));
      if (isText || value instanceof Date) node.value = typed;
    },
  });
  expandAliases(document, source);
  try {
    return document.toJS({ maxAliasCount: -1 });
  } catch (cause) {
    throw fault(source, `Not valid YAML: ${messageOf(cause)}`, undefined, cause);
  }
}
