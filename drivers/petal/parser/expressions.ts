import type { Expression, Literal, Position } from '../../../src/compiler/tree.js';
import { isBuiltInHelper, limitError } from '../../../src/core/driver-kit.js';
import { modifierNamed } from '../options.js';
import { splitInline, splitName } from './inline.js';
import type { Assignment, Syntax } from './tree.js';

const KEYWORDS = /^\s*(?:fresh\s+(?=\S))?(?:(structure|text)\s+(?=\S))?/;
const MODIFIER = /^([\w-]+):\s*/;
const EMBED_METHODS = ['embed', 'dispatch'];

export function isStructure(text: string): boolean {
  return KEYWORDS.exec(text)?.[1] === 'structure';
}

function withoutBackslashes(text: string): string {
  return text.replace(/\\(.)/gs, '$1');
}

/** A path and its arguments. As in Petal, whatever is neither a word nor quoted is passed over. */
function wordsOf(text: string): string[] {
  const words: string[] = [];
  const start = /["']|(?:--)?[\p{L}_]\S*/gu;
  const unclosed = new Set<string>();
  for (let match = start.exec(text); match; match = start.exec(text)) {
    const [found] = match;
    if (found !== '"' && found !== "'") {
      words.push(found);
    } else if (!unclosed.has(found)) {
      let end = start.lastIndex;
      while (end < text.length && text[end] !== found) end += text[end] === '\\' ? 2 : 1;
      if (end >= text.length) {
        unclosed.add(found);
        continue;
      }
      words.push(text.slice(match.index, end + 1));
      start.lastIndex = end + 1;
    }
  }
  return words;
}

/** Reads the expressions of one attribute, instruction or `$`, all of which get its position. */
export class ExpressionReader {
  private depth = 0;

  constructor(
    private readonly syntax: Syntax,
    readonly at: Position,
  ) {}

  read(written: string): Expression {
    this.checkDepth(++this.depth);
    const text = written.replace(KEYWORDS, '');
    const [prefix, modifier] = MODIFIER.exec(text) ?? [''];
    const rest = text.slice(prefix.length);
    const expression = modifier === undefined ? this.path(text) : this.modified(modifier, rest);
    this.depth--;
    return expression;
  }

  /** `name expression`. Petal reads it word by word, so runs of white space become one space. */
  assignment(text: string): Assignment {
    const [name, value] = splitName(text.trim().replace(/\s+/g, ' '));
    return { kind: 'petalSet', at: this.at, name, value: this.read(value) };
  }

  /** The text of a `string:`. */
  string(text: string): Expression {
    const items = splitInline(text).map((piece) =>
      piece.isExpression ? this.read(piece.text) : this.literal(withoutBackslashes(piece.text)),
    );
    const [first = this.literal('')] = items;
    if (items.length <= 1 && first.kind === 'literal') return first;
    return this.operation('string', { kind: 'list', at: this.at, items });
  }

  /** Holds if all the parts do. */
  condition(parts: readonly string[]): Expression {
    this.checkDepth(parts.length);
    return parts
      .map((part) => this.read(part))
      .reduce((left, right) => ({ kind: 'logical', at: this.at, operator: 'and', left, right }));
  }

  operation(operator: string, operand: Expression): Expression {
    return { kind: 'operation', at: this.at, operator, operands: [operand] };
  }

  checkDepth(depth: number): void {
    const { limits } = this.syntax;
    if (depth > limits.nesting) throw limitError('nesting', limits, this.at);
  }

  private literal(value: string): Literal {
    return { kind: 'literal', at: this.at, value };
  }

  private failure(reason: string): Expression {
    return this.operation('fail', this.literal(reason));
  }

  private modified(name: string, rest: string): Expression {
    const { at } = this;
    const { options, helpers } = this.syntax;
    if (modifierNamed(options, name)) return { kind: 'petalModifier', at, name, rest };
    switch (name) {
      case 'var':
        return this.path(rest);
      case 'true':
        return this.operation('true', this.read(rest));
      case 'false':
      case 'not':
        return this.operation('false', this.read(rest));
      case 'string':
        if (!options.translation_service) return this.string(rest);
        return { kind: 'petalTranslated', at, text: rest };
      case 'set':
      case 'def':
      case 'define':
        return this.assignment(rest);
      case 'encode':
      case 'xml':
      case 'html':
      case 'encode_html':
        return this.read(rest);
      default:
        if (helpers[name]) return { kind: 'call', at, name, args: rest ? [this.read(rest)] : [] };
        return this.failure(`Unknown modifier "${name}:"`);
    }
  }

  private argument(word: string): Expression {
    if (word[0] === '"' || word[0] === "'")
      return this.literal(withoutBackslashes(word.slice(1, -1)));
    const text = withoutBackslashes(word);
    return text.startsWith('--') ? this.literal(text.slice(2)) : this.read(text);
  }

  private path(text: string): Expression {
    const { at } = this;
    const [path, ...words] = wordsOf(text);
    if (path === undefined) return this.failure(`Expected the name of a variable, not "${text}"`);
    const keys = path.split(/[/.]/);
    while (keys.at(-1) === '') keys.pop();
    this.checkDepth(keys.length);
    const [first = '', ...steps] = keys;
    const args = words.map((word) => this.argument(word));
    if (this.isEmbed(first, steps)) {
      const [component, ...others] = args;
      if (!component) return this.failure(`"${path}" needs the name of a component`);
      return { kind: 'embed', at, component, args: others };
    }
    if (steps.length === 0 && args.length > 0) return { kind: 'call', at, name: first, args };
    return steps.reduce(
      (object, key, index): Expression => ({
        kind: 'member',
        at,
        object,
        key: key.includes(':') ? this.read(key) : this.literal(key),
        args: index === steps.length - 1 && args.length > 0 ? args : undefined,
      }),
      this.variable(first),
    );
  }

  private isEmbed(first: string, [method = '', ...more]: readonly string[]): boolean {
    const { embedTagName } = this.syntax.options;
    return embedTagName.includes(first) && EMBED_METHODS.includes(method) && more.length === 0;
  }

  /** A helper stands in for a variable of its name that has no value. */
  private variable(name: string): Expression {
    const { at } = this;
    if (MODIFIER.test(name)) return { kind: 'petalLookup', at, name: this.read(name) };
    const variable: Expression = { kind: 'name', at, name };
    const helper = this.syntax.helpers[name];
    if (!helper || isBuiltInHelper(helper)) return variable;
    const test = this.operation('defined', variable);
    const whenFalse: Expression = { kind: 'call', at, name, args: [] };
    return { kind: 'conditional', at, test, whenTrue: variable, whenFalse };
  }
}
