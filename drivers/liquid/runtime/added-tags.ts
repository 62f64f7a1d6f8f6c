import type { Context, Hash, Template, Tokenizer, ValueToken } from 'liquidjs';
import {
  type Driver,
  type HelperFunction,
  type Place,
  SafeHtml,
} from '../../../src/core/driver-kit.js';
import type { Steps, TagArguments, TagClass } from '../engine.js';
import { hostOf } from './scope.js';
import { placeOf, type TagSetting } from './tags.js';

// The tags that Liquid does not have: `embed`, `slot` and `useLayout`.

/** Reads up to the end of the tag, or to its first named argument. Commas are optional. */
function readValues(tokenizer: Tokenizer): ValueToken[] {
  const values: ValueToken[] = [];
  do {
    values.push(tokenizer.readValueOrThrow());
    tokenizer.skipBlank();
    if (tokenizer.peek() === ',') tokenizer.advance();
    tokenizer.skipBlank();
  } while (!tokenizer.end() && !/^[\p{L}\d_-]+\s*:/u.test(tokenizer.remaining()));
  return values;
}

function assertEnd(tokenizer: Tokenizer): void {
  tokenizer.skipBlank();
  tokenizer.assert(tokenizer.end(), () => `unexpected ${tokenizer.snapshot()}`);
}

/** A value for code that knows nothing of drops and markup. */
function exported(value: unknown, { engine, markups }: TagSetting): unknown {
  return engine.toValue(markups.replace(value, ({ html }) => new SafeHtml(html)));
}

function* evaluated(tokens: ValueToken[], context: Context, setting: TagSetting): Steps<unknown[]> {
  const values: unknown[] = [];
  for (const token of tokens) {
    values.push(exported(yield setting.engine.evalToken(token, context), setting));
  }
  return values;
}

/** `{% embed "card", id, size: 2 %}`. Named arguments reach the component as one last object. */
function embedTag(setting: TagSetting): TagClass {
  return class extends setting.engine.Tag {
    private readonly values: ValueToken[];
    private readonly named: Hash | undefined;
    private readonly place: Place | undefined;

    constructor(...[token, rest, liquid]: TagArguments) {
      super(token, rest, liquid);
      this.place = placeOf(token, setting);
      this.values = readValues(this.tokenizer);
      if (!this.tokenizer.end()) this.named = new setting.engine.Hash(this.tokenizer);
      assertEnd(this.tokenizer);
    }

    *render(context: Context): Steps<string> {
      const [name, ...args] = yield* evaluated(this.values, context, setting);
      if (this.named) {
        const named = Object.entries((yield this.named.render(context)) as object);
        args.push(Object.fromEntries(named.map(([key, value]) => [key, exported(value, setting)])));
      }
      return hostOf(context).embed(name, args, this.place).html;
    }
  };
}

/** A helper as a tag. With `end`, a tag that has one value is a block, whose HTML is the second. */
function helperTag(setting: TagSetting, helper: HelperFunction, end?: string): TagClass {
  const { engine, markups, escapes } = setting;
  return class extends engine.Tag {
    private readonly values: ValueToken[];
    private readonly block: Template[] | undefined;

    constructor(...[token, rest, liquid, parser]: TagArguments) {
      super(token, rest, liquid);
      this.values = readValues(this.tokenizer);
      assertEnd(this.tokenizer);
      if (!end || this.values.length > 1) return;
      const block: Template[] = [];
      const stream = parser
        .parseStream(rest)
        .on(`tag:${end}`, () => stream.stop())
        .on('template', (template: Template) => block.push(template))
        .on('end', () => {
          throw new Error(`tag ${token.getText()} not closed`);
        });
      stream.start();
      this.block = block;
    }

    *render(context: Context): Steps {
      const args = yield* evaluated(this.values, context, setting);
      if (this.block) {
        const html = yield this.liquid.renderer.renderTemplates(this.block, context);
        args.push(new SafeHtml(html as string));
      }
      const result = yield helper(...args);
      return escapes ? markups.html(result) : result;
    }
  };
}

export function addTags(setting: TagSetting, { helpers, options }: Driver): void {
  const { liquid } = setting;
  const { slot, useLayout } = helpers;
  if (slot) liquid.registerTag('slot', helperTag(setting, slot, 'endslot'));
  if (useLayout) liquid.registerTag('useLayout', helperTag(setting, useLayout));
  for (const name of options.embedTagName) liquid.registerTag(name, embedTag(setting));
}
