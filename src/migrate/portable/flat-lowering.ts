import { joinText } from '../../compiler/flat/params.js';
import type { Expression, Position, Print, Statement, Tree } from '../../compiler/tree.js';
import type { Driver } from '../../core/driver.js';
import { toText } from '../../perl/values.js';
import * as build from './build.js';
import type { Helper, PortableTemplate, Step, Value } from './form.js';
import { Lowering } from './lowering.js';

const JOIN_TEXT = build.helperFrom(import.meta.url, joinText);
const TO_TEXT = build.helperFrom(import.meta.url, toText);

/** The last argument of a helper that takes settings, or no argument if there are none. */
export function settingsArgument(settings: Readonly<Record<string, string | undefined>>): Value[] {
  const entries = Object.entries(settings).flatMap(([name, value]) =>
    value === undefined ? [] : { name, value: build.literal(value) },
  );
  return entries.length > 0 ? [{ kind: 'hash', entries }] : [];
}

/** The portable form of the dialects that build on `flatDialect`. */
export class FlatLowering<Reader extends Driver = Driver> extends Lowering {
  private readonly notes = new Map<string, Position>();

  constructor(protected readonly driver: Reader) {
    super();
  }

  override template(tree: Tree): PortableTemplate {
    const template = super.template(tree);
    return { ...template, notes: [...this.notes].map(([text, at]) => ({ at, text })) };
  }

  /** Each text is noted once, at its first place. */
  protected note(at: Position, text: string): void {
    if (!this.notes.has(text)) this.notes.set(text, at);
  }

  protected override print(node: Print): Step | Step[] {
    if (node.value.kind !== 'literal' || node.value.value !== '') return super.print(node);
    this.note(node.at, 'A tag that never prints anything was left out');
    return [];
  }

  protected override value(node: Expression): Value {
    if (node.kind === 'allParams') return { kind: 'params' };
    if (node.kind !== 'operation' || node.operator !== 'joinText') return super.value(node);
    return this.joined(node.operands.map((operand) => this.filledIn(operand)));
  }

  /** The value of a tag that stands inside another. */
  protected filledIn(node: Expression): Value {
    return this.value(node);
  }

  protected joined(values: readonly Value[]): Value {
    return build.call(values.length === 1 ? TO_TEXT : JOIN_TEXT, ...values);
  }

  protected override function(name: string): Helper {
    return build.applicationHelper(name, this.driver.helpers[name]);
  }
}

/** For a dialect that scans values again under `escape: 'none'`. A helper does so for each one. */
export abstract class RescanLowering<Reader extends Driver = Driver> extends FlatLowering<Reader> {
  /** The text after a print that goes through the scan with its value. */
  private readonly following = new Map<Statement, string>();

  protected abstract get rightDelimiter(): string;

  /** The text that a value and what follows it give, once their tags are filled. */
  protected abstract expanded(at: Position, value: Value, following: string): Value;

  protected get rescans(): boolean {
    return this.driver.escape === 'none';
  }

  /** A right delimiter on the line of a tag may be there to close a tag that its value opens. */
  override steps(nodes: readonly Statement[]): Step[] {
    if (!this.rescans) return super.steps(nodes);
    const shortened = nodes.map((node, index) => {
      const before = nodes[index - 1];
      if (node.kind !== 'text' || before?.kind !== 'print' || !this.isScanned(before)) return node;
      const [line = ''] = node.text.split('\n', 1);
      const last = line.lastIndexOf(this.rightDelimiter);
      const following = last === -1 ? '' : line.slice(0, last + this.rightDelimiter.length);
      // Otherwise that delimiter was an escaped one.
      if (!node.at.source.text.startsWith(following, node.at.offset)) return node;
      this.following.set(before, following);
      return { ...node, text: node.text.slice(following.length) };
    });
    return super.steps(shortened);
  }

  protected override print(node: Print): Step | Step[] {
    if (!this.rescans || !this.isScanned(node)) return super.print(node);
    const value = this.expanded(node.at, this.value(node.value), this.following.get(node) ?? '');
    return build.print(node.at, value, false);
  }

  protected override filledIn(node: Expression): Value {
    const value = this.value(node);
    return this.rescans && this.isScanned({ value: node })
      ? this.expanded(node.at, value, '')
      : value;
  }

  private isScanned({ value }: Pick<Print, 'value'>): boolean {
    return value.kind !== 'embed' && value.kind !== 'literal';
  }
}
