import type { Statement } from '../../../src/compiler/tree.js';
import type { Source } from '../../../src/core/driver-kit.js';
import { writeContent } from './content.js';
import { DEFAULT_PREFIXES, type Directive, Directives, type Prefixes } from './directives.js';
import { splitStatement } from './inline.js';
import { type Element, type Markup, readMarkup } from './markup.js';
import { writeTags } from './tags.js';
import { escapeLiteral, PreparedText } from './text.js';
import type { PetalTree, Syntax } from './tree.js';
import { Writer } from './writer.js';

type Bodies = Map<string, Statement[]>;

/** Elements of one name follow each other. */
function addBody(bodies: Bodies, name: string, body: readonly Statement[]): void {
  const known = bodies.get(name) ?? [];
  for (const statement of body) known.push(statement);
  bodies.set(name, known);
}

/** Each method applies one statement of an element, and hands on to the next one inwards. */
class Parser {
  private readonly macros: Bodies = new Map();

  constructor(private readonly writer: Writer) {}

  parse(): PetalTree {
    const { writer, macros } = this;
    const { prepared, syntax, uses } = writer;
    const { prologueEnd, children } = readMarkup(prepared, syntax.limits);
    const body = writer.collect(() => {
      writeContent(writer, { start: 0, end: prologueEnd }, 'prologue');
      writer.endPrologue(prepared.at(0));
      this.nodes(children, DEFAULT_PREFIXES);
      writer.commentsUpTo(prepared.text.length);
    });
    return { source: prepared.source, body, macros, uses };
  }

  private nodes(nodes: readonly Markup[], prefixes: Prefixes): void {
    const { writer } = this;
    const { prepared } = writer;
    for (const node of nodes) {
      writer.commentsUpTo(node.start);
      if (node.type === 'element') this.defineMacro(this.directivesOf(node, prefixes));
      else if (node.type !== 'verbatim') writeContent(writer, node, node.type);
      else writer.text(prepared.text.slice(node.start, node.end), prepared.at(node.start));
    }
  }

  private directivesOf(element: Element, prefixes: Prefixes): Directives {
    const { prepared, syntax } = this.writer;
    return new Directives(element, prefixes, prepared, syntax.options.embedTagName);
  }

  /** Passes over children that are not rendered. Macros in them count, and the fills of a call. */
  private discardChildren({ element, prefixes }: Directives, fills?: Bodies): void {
    for (const child of element.children) {
      if (child.type !== 'element') continue;
      const directives = this.directivesOf(child, prefixes);
      const slot = fills && directives.macro('fill-slot');
      if (slot || directives.macro('define-macro')) {
        const body = this.writer.collect(() => this.defineMacro(directives));
        if (slot) addBody(fills, slot.text, body);
      } else {
        this.discardChildren(directives, directives.macro('use-macro') ? undefined : fills);
      }
    }
  }

  private defineMacro(directives: Directives): void {
    const macro = directives.macro('define-macro');
    if (!macro) {
      this.useMacro(directives);
      return;
    }
    const body = this.writer.collect(() => this.useMacro(directives));
    addBody(this.macros, macro.text, body);
    this.writer.add({ kind: 'petalMacro', at: macro.at, name: macro.text, body });
  }

  private useMacro(directives: Directives): void {
    const call = directives.macro('use-macro');
    if (!call) {
      this.onError(directives);
      return;
    }
    const bodies: Bodies = new Map();
    this.discardChildren(directives, bodies);
    const fills = Array.from(bodies, ([name, body]) => ({ name, body }));
    this.writer.use(call.text, call.at, fills);
  }

  private onError(directives: Directives): void {
    const handler = directives.statement('on-error');
    if (!handler) {
      this.define(directives);
      return;
    }
    const body = this.writer.collect(() => this.define(directives));
    const fallback = escapeLiteral(handler.text);
    this.writer.add({ kind: 'petalGuard', at: handler.at, body, fallback });
  }

  private define(directives: Directives): void {
    const { writer } = this;
    const statement = directives.statement('define');
    if (statement) {
      for (const part of splitStatement(statement.text)) {
        writer.add({ ...writer.expressions(statement.at).assignment(part), kind: 'assign' });
      }
    }
    this.defineSlot(directives);
  }

  private defineSlot(directives: Directives): void {
    const slot = directives.macro('define-slot');
    if (!slot || directives.macro('define-macro')) {
      this.condition(directives);
      return;
    }
    const body = this.writer.collect(() => this.condition(directives));
    this.writer.add({ kind: 'petalSlot', at: slot.at, name: slot.text.trim(), body });
  }

  private condition(directives: Directives): void {
    const statement = directives.statement('condition');
    const parts = splitStatement(statement?.text ?? '');
    if (!statement || parts.length === 0) {
      this.repeat(directives);
      return;
    }
    const { at } = statement;
    const test = this.writer.expressions(at).condition(parts);
    const body = this.writer.collect(() => this.repeat(directives));
    this.writer.add({ kind: 'if', at, branches: [{ at, test, body }], otherwise: [] });
  }

  private repeat(directives: Directives): void {
    const statement = directives.statement('repeat');
    if (!statement) {
      this.element(directives);
      return;
    }
    const body = this.writer.collect(() => this.element(directives));
    this.writer.repeat(splitStatement(statement.text), statement.at, body);
  }

  private element(directives: Directives): void {
    const { include } = directives;
    const replacement = directives.statement('replace');
    const content = directives.statement('content');
    if (include) {
      this.writer.use(include.text, include.at);
      this.nodes(directives.element.children, directives.prefixes);
    } else if (replacement) {
      this.printInstead(directives, replacement);
    } else {
      writeTags(this.writer, directives, () => {
        if (content) this.printInstead(directives, content);
        else this.nodes(directives.element.children, directives.prefixes);
      });
    }
  }

  private printInstead(directives: Directives, { text, at }: Directive): void {
    this.discardChildren(directives);
    for (const part of splitStatement(text)) this.writer.print(part, at);
  }
}

export function parsePetal(source: Source, syntax: Syntax): PetalTree {
  const { input, output } = syntax.options;
  const prepared = new PreparedText(source, input !== 'XML' || output !== 'XML');
  return new Parser(new Writer(prepared, syntax)).parse();
}
