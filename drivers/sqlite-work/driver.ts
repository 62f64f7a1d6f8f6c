import type { Dialect } from '../../src/compiler/generator/dialect.js';
import type { Tree } from '../../src/compiler/tree.js';
import { TreeDriver } from '../../src/compiler/tree-driver.js';
import type { Source } from '../../src/core/driver-kit.js';
import { sqliteWorkDialect } from './compiler.js';
import { optionsSchema, type SqliteWorkOptions } from './options.js';
import { parseSqliteWork } from './parser.js';

/** SQLite::Work::Template: `{$name:format}`, `{?name yes!!no}` and `{&function(args)}`. */
export default class SqliteWorkDriver extends TreeDriver<SqliteWorkOptions> {
  static override readonly type = 'sqlite-work';
  static override readonly extensions = ['.sqlw'];
  static override readonly schema = optionsSchema;

  override parse(source: Source): Tree {
    const syntax = { ...this.options, escape: this.escape, limits: this.limits };
    return { source, body: parseSqliteWork(source, syntax) };
  }

  protected override dialectFor(): Dialect {
    return sqliteWorkDialect(this.helpers);
  }
}
