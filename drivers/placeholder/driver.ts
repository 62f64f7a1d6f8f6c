import * as z from 'zod/mini';
import { flatDialect } from '../../src/compiler/flat/dialect.js';
import type { RenderFunction } from '../../src/compiler/generator/compile.js';
import type { Dialect } from '../../src/compiler/generator/dialect.js';
import type { Expression, Statement, Tree } from '../../src/compiler/tree.js';
import { type Program, TreeDriver } from '../../src/compiler/tree-driver.js';
import { walk } from '../../src/compiler/walk.js';
import {
  type CompileContext,
  type Compiled,
  optionsObject,
  type Params,
  type RenderContext,
  type SafeHtml,
  type Source,
  safe,
} from '../../src/core/driver-kit.js';
import { perlPrinters } from '../../src/perl/printers.js';
import { parsePlaceholders, stretchesOf } from './parser.js';
import { type Convention, givenOr, isUsualName, scanPlaceholders } from './runtime.js';

type Scan = (params: Params, context: RenderContext) => SafeHtml;

/** `%%name%%`, or with an empty `close` a prefix and a word, as in `TEMPLATE_REPLACE_NAME`. */
export default class PlaceholderDriver extends TreeDriver<Convention> {
  static override readonly type = 'placeholder';
  static override readonly extensions = ['.ph'];
  static override readonly schema = optionsObject({
    open: z._default(z.string().check(z.minLength(1)), '%%'),
    close: z._default(z.string(), '%%'),
    missing: z.optional(z.string()),
  });

  override parse(source: Source): Tree {
    return { source, body: parsePlaceholders(source, { ...this.options, escape: this.escape }) };
  }

  /** The tree rests on a guess at what is a name. An odd key that proves it wrong means a scan. */
  override compile(source: Source, context: CompileContext): Compiled {
    const compiled = super.compile(source, context);
    const { open, close } = this.options;
    if (close === '') return compiled;
    const { body } = (compiled.object as Program).tree;
    const allScans = (): Scan[] =>
      stretchesOf(body).map(({ text, offset, nodes }) => this.scanOf(text, offset, nodes));
    let scans = this.host.build === 'recording' ? allScans() : undefined;
    const isOddlyUsed = (key: string): boolean =>
      !isUsualName(key) && source.text.includes(open + key + close);
    return {
      object: compiled.object,
      render: (params, run) => {
        if (!Object.getOwnPropertyNames(params).some(isOddlyUsed))
          return compiled.render(params, run);
        scans ??= allScans();
        return scans.map((scan) => scan(params, run).html).join('');
      },
    };
  }

  protected override dialectFor(): Dialect {
    return {
      ...flatDialect,
      operators: { givenOr },
      expressions: {
        overlap: ({ text, at, values }, code) =>
          `${code.bind(this.scanOf(text, at.offset, values), 'scan')}(params, context)`,
      },
    };
  }

  /** `nodes` hold the embeds of `text`, which starts at `offset` in the source. */
  private scanOf(text: string, offset: number, nodes: readonly (Statement | Expression)[]): Scan {
    const embeds = new Map<number, Statement>();
    walk<Expression>(nodes, (value) => {
      if (value.kind !== 'embed') return;
      embeds.set(value.at.offset - offset, { kind: 'print', at: value.at, value, escape: 'none' });
    });
    const renders = new Map<number, RenderFunction>();
    if (this.host.build === 'recording') {
      for (const embed of embeds.values()) this.compileBody([embed], flatDialect);
    }
    return (params, context) => {
      const embedAt = (start: number): string | undefined => {
        const embed = embeds.get(start);
        if (embed && !renders.has(start))
          renders.set(start, this.compileBody([embed], flatDialect));
        return renders.get(start)?.(params, context);
      };
      return safe(scanPlaceholders(text, params, this.options, perlPrinters[this.escape], embedAt));
    };
  }
}
