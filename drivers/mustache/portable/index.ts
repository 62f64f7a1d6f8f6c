import type { CompileContext, Driver } from '../../../src/core/driver.js';
import { loadPackage } from '../../../src/core/packages.js';
import type { Source } from '../../../src/core/source.js';
import * as build from '../../../src/engine/portable/build.js';
import {
  NoEquivalent,
  type PortableDialect,
  type Step,
  type Value,
} from '../../../src/engine/portable/form.js';
import { itemName, stepsOrManual } from '../../../src/engine/portable/lowering.js';
import type { Position } from '../../../src/engine/tree.js';
import type { Token, Writer } from '../types.js';
import { asSection, hasContent } from './functions.js';

const { call, commonHelpers, literal } = build;
const SECTION = build.helperFrom(import.meta.url, asSection, { role: 'list' });
const TRUTH = build.helperFrom(import.meta.url, hasContent, { role: 'truth' });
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
  private readonly writer = new (loadPackage<{ Writer: new () => Writer }>(
    'mustache',
    'Migration',
  ).Writer)();

  constructor(
    private readonly driver: Driver,
    private readonly context: CompileContext,
  ) {}

  file(source: Source): Step[] {
    const tags = (this.driver.native.tags ?? ['{{', '}}']) as [string, string];
    this.open.push(source.file);
    const steps = this.steps(this.writer.parse(source.text, tags), source);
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
    const current = printsItem(children) ? [this.lookUp('.')] : [];
    this.items.push(build.local(item));
    const body = this.steps(children, at.source);
    this.items.pop();
    return { kind: 'each', at, list: call(SECTION, value, ...current), item, body };
  }

  /** Mustache indents the text of a partial, which then is no longer the file as it stands. */
  private partial([, name, , , indent, tagIndex, startsInLine]: Token, at: Position): Step {
    const source = this.context.read(name, at);
    if (this.open.includes(source.file)) {
      throw new NoEquivalent(`"${name}" includes itself. Give the include its params by hand`);
    }
    const isIndented = tagIndex === 0 && indent !== '';
    const text = isIndented
      ? this.writer.indentPartial(source.text, indent as string, startsInLine as boolean)
      : source.text;
    return { kind: 'include', at, source, bindings: [], body: this.file({ ...source, text }) };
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
    const follow = (start: Value): Value => rest.reduce((one, key) => build.field(one, key), start);
    // A plain property would also find the length of a string.
    const own = (item: Value): Value =>
      first in String.prototype || first in Array.prototype
        ? call(commonHelpers.fieldOf, item, literal(first))
        : build.field(item, first);
    return this.items.reduce(
      (outer, item) => call(commonHelpers.orOuter, follow(own(item)), outer),
      follow(build.param(first)),
    );
  }
}

export default {
  onlyReads: true,
  lower: (driver, source, context) => ({
    body: new MustacheLowering(driver, context).file(source),
  }),
} satisfies PortableDialect;
