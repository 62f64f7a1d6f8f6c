import { flatDialect } from '../../src/compiler/flat/dialect.js';
import { renderGuard } from '../../src/compiler/flat/rescan.js';
import type { Dialect } from '../../src/compiler/generator/dialect.js';
import type { Tree } from '../../src/compiler/tree.js';
import { TreeDriver } from '../../src/compiler/tree-driver.js';
import type { Params, Source } from '../../src/core/driver-kit.js';
import { findSplitLabel } from './parser/split-labels.js';
import { parseEasyTemplate } from './parser/template.js';
import { LabelScanner } from './runtime.js';

/** The compiled code only takes the branches, and leaves their text and labels to a scanner. */
function scanningDialect(startScanner: (params: Params) => LabelScanner): Dialect {
  return {
    ...flatDialect,
    enter(code, body) {
      code.line(`const scanner = ${code.bind(startScanner, 'startScanner')}(params);`);
      body();
      code.append('scanner.end()');
    },
    statements: {
      text({ at, text }, code) {
        code.mark(at);
        code.append(`scanner.feed(${code.literal(text)})`);
      },
      print({ at, value }, code) {
        code.mark(at);
        if (value.kind === 'name')
          code.append(`scanner.feed(${code.literal(`[[${value.name}]]`)})`);
        else code.append(`scanner.end() + ${code.expression(value)}`);
      },
    },
  };
}

/** Text::EasyTemplate: `[[label]]` and `[[IF label]]...[[ELSE]]...[[ENDIF]]`. */
export default class EasyTemplateDriver extends TreeDriver {
  static override readonly type = 'easy-template';
  static override readonly extensions = ['.easy'];

  override parse(source: Source): Tree {
    const { embedTagName } = this.options;
    const syntax = { embedTagName, escape: this.escape, limits: this.limits };
    return { source, body: parseEasyTemplate(source, syntax) };
  }

  protected override dialectFor(tree: Tree): Dialect {
    if (this.escape === 'none') {
      return scanningDialect((params) => new LabelScanner(params, renderGuard(this.limits)));
    }
    if (!findSplitLabel(tree.body)) return flatDialect;
    return scanningDialect((params) => new LabelScanner(params));
  }
}
