import type { Position } from '../../../src/compiler/tree.js';
import type { CompileContext, Driver, Source } from '../../../src/core/driver-kit.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { PortableDialect } from '../../../src/migrate/portable/dialect.js';
import { NoEquivalent, type Step, type Value } from '../../../src/migrate/portable/form.js';
import { mayLoseIndentation } from '../../../src/migrate/portable/indentation.js';
import { itemName, memberOf, stepsOrManual } from '../../../src/migrate/portable/lowering.js';
import type { Token, Writer } from '../engine.js';
import { tagsOf } from '../parser.js';
import { asSection, hasContent, lookUp } from './functions.js';

const { call, commonHelpers, literal } = build;
const SECTION = build.helperFrom(import.meta.url, asSection, { role: 'list', plain: 'section' });
const TRUTH = build.helperFrom(import.meta.url, hasContent, { role: 'truth', plain: 'presence' });
const LOOK_UP = build.helperFrom(import.meta.url, lookUp, { role: 'scoped', plain: 'scoped' });
const WORD = /"([^"\\]*)"|'([^'\\]*)'|\S+/g;

function printsItem(tokens: readonly Token[]): boolean {
  return tokens.some(
    ([type, name, , , children]) =>
      (type !== 'text' && name.split(/\s+/).includes('.')) ||
      (Array.isArray(children) && printsItem(children)),
  );
}

class MustacheLowering {
  /** The items of the sections around this point, innermost last. */
  private readonly items: Value[] = [];
  private readonly open: (string | undefined)[] = [];
  private readonly writer: Writer;

  constructor(
    private readonly driver: Driver,
    private readonly context: CompileContext,
  ) {
    const engine = driver.host.loadPackage<{ Writer: new () => Writer }>('mustache', 'Migration');
    this.writer = new engine.Writer();
  }

  file(source: Source): Step[] {
    this.open.push(source.file);
    const steps = this.steps(this.tokensOf(source), source);
    this.open.pop();
    return steps;
  }

  private steps(tokens: readonly Token[], source: Source): Step[] {
    return tokens.flatMap((token) => {
      const at = { source, offset: token[2] };
      return stepsOrManual(at, () => this.step(token, at));
    });
  }

  private step(token: Token, at: Position): Step | Step[] {
    const [type, name, , , children] = token;
    if (type === 'text') return build.text(at, name);
    if (type === '!') return { kind: 'comment', at, text: name };
    if (type === '=') return [];
    if (type === '>') return this.partial(token, at);
    const value = this.value(name);
    if (type === '#') return this.section(name, value, children as Token[], at);
    if (type === '^') {
      return build.when(
        at,
        build.not(call(TRUTH, value)),
        this.steps(children as Token[], at.source),
      );
    }
    if (value.kind === 'embed') return build.print(at, value, false);
    const isEscaped = type === 'name' && this.driver.escape === 'html';
    return build.print(at, call(commonHelpers.asString, value), isEscaped);
  }

  private section(name: string, value: Value, children: Token[], at: Position): Step {
    const item = { hint: itemName(name) };
    const current = printsItem(children) ? this.items.slice(-1) : [];
    this.items.push(build.local(item));
    const body = this.steps(children, at.source);
    this.items.pop();
    return { kind: 'each', at, list: call(SECTION, value, ...current), item, body };
  }

  /** Mustache indents the text of a partial, which then is no longer the file as it stands. */
  private partial([, name, , , indent, tagIndex, startsInLine]: Token, at: Position): Step {
    const source = this.context.read(name, at);
    const isIndented = tagIndex === 0 && indent !== '';
    if (this.open.includes(source.file)) {
      const names = [...new Set(this.namesIn(source))];
      if (isIndented || names.some((one) => !/^\S+$/.test(one))) {
        throw new NoEquivalent(
          `"${name}" includes itself, indented or with "." or a call. Give the include its params by hand`,
        );
      }
      const bindings = names.map((one) => ({ name: one, value: this.lookUp(one) }));
      return { kind: 'include', at, source, bindings };
    }
    const include = { kind: 'include', at, source, bindings: [], body: this.file(source) } as const;
    if (!isIndented) return include;
    if (!startsInLine && mayLoseIndentation(include, this.driver.escape))
      return { ...include, wasIndented: true };
    const text = this.writer.indentPartial(source.text, indent as string, startsInLine as boolean);
    return { ...include, body: this.file({ ...source, text }) };
  }

  private value(tag: string): Value {
    const [first = '', ...rest] = tag.match(WORD) ?? [];
    const helper = this.driver.helpers[first];
    const isEmbed = this.driver.options.embedTagName.includes(first) && rest.length > 0;
    if (!isEmbed && !helper) return this.lookUp(tag);
    const args = rest.map((word) => this.argument(word));
    if (!isEmbed) return call(build.applicationHelper(first, helper), ...args);
    return { kind: 'embed', component: args[0] as Value, args: args.slice(1) };
  }

  private argument(word: string): Value {
    if (/^(["'])[^\\]*\1$/.test(word)) return literal(word.slice(1, -1));
    if (/^(?:-?\d+(?:\.\d+)?|true|false|null)$/.test(word)) return literal(JSON.parse(word));
    if (!/["'()=]/.test(word)) return this.lookUp(word);
    throw new NoEquivalent(
      `The argument ${word} is not a name or plain text. Rewrite the call by hand`,
    );
  }

  private lookUp(name: string): Value {
    if (name === '.') return this.items.at(-1) ?? { kind: 'params' };
    const [first = '', ...rest] = name.indexOf('.') > 0 ? name.split('.') : [name];
    const start = build.param(first);
    const outermost = rest.reduce(memberOf, start);
    return this.items.reduce((outer, item) => call(LOOK_UP, item, literal(name), outer), outermost);
  }

  /** The first steps of the names in a file, and in the partials that it reaches. */
  private namesIn(source: Source, seen = new Set<string | undefined>()): string[] {
    if (seen.has(source.file)) return [];
    seen.add(source.file);
    return [...tagsOf(this.tokensOf(source))].flatMap(([type, name, offset]) =>
      type === '>'
        ? this.namesIn(this.context.read(name, { source, offset }), seen)
        : (name.split('.')[0] ?? ''),
    );
  }

  private tokensOf({ text }: Source): Token[] {
    return this.writer.parse(text, (this.driver.native.tags ?? ['{{', '}}']) as [string, string]);
  }
}

export default {
  onlyReads: true,
  lower: (driver, source, context) => ({
    body: new MustacheLowering(driver, context).file(source),
  }),
} satisfies PortableDialect;
