import * as z from 'zod/mini';
import type { Dialect } from '../../src/compiler/generator/dialect.js';
import type { Tree } from '../../src/compiler/tree.js';
import { TreeDriver } from '../../src/compiler/tree-driver.js';
import {
  type CompileContext,
  type Compiled,
  callable,
  flag,
  optionsObject,
  type Source,
} from '../../src/core/driver-kit.js';
import { decodeEntities } from '../../src/perl/entities.js';
import { type CustomEscape, siteDialect } from './compiler.js';
import { parseSiteTemplate } from './parser/template.js';
import { crush } from './runtime.js';

interface SiteTemplateOptions {
  crush: boolean;
  decodeentities: boolean;
  customEscape?: CustomEscape;
}

/** The `<t:...>` directives of Perl's Site::Template. */
export default class SiteTemplateDriver extends TreeDriver<SiteTemplateOptions> {
  static override readonly type = 'site-template';
  static override readonly extensions = ['.html', '.tmpl'];
  static override readonly anyCaseOptions = true;
  static override readonly schema = optionsObject({
    crush: z._default(flag, false),
    decodeentities: z._default(flag, false),
    customEscape: z.optional(callable),
  });

  /** Decoding the page would undo the escaping of params, so with that only the text is decoded. */
  get decodesPage(): boolean {
    return this.options.decodeentities && this.escape === 'none';
  }

  override parse(source: Source): Tree {
    const { options, limits } = this;
    const decodesText = options.decodeentities && !this.decodesPage;
    return parseSiteTemplate(source, {
      limits,
      escape: this.escape,
      hasCustomEscape: options.customEscape !== undefined,
      embedTagNames: options.embedTagName,
      readText: decodesText ? decodeEntities : (text) => text,
    });
  }

  protected override dialectFor(): Dialect {
    return siteDialect(this.helpers, this.options.customEscape);
  }

  override compile(source: Source, context: CompileContext): Compiled {
    const compiled = super.compile(source, context);
    const crushes = this.options.crush;
    const decodes = this.decodesPage;
    if (!crushes && !decodes) return compiled;
    const finish = (page: string): string => {
      const text = crushes ? crush(page) : page;
      return decodes ? decodeEntities(text) : text;
    };
    return { ...compiled, finish };
  }

  /** The original's library list is `.` and `Site`. */
  override searchPaths(includePaths: readonly string[]): readonly string[] {
    return [...includePaths, ...includePaths.map((path) => this.host.paths.join(path, 'Site'))];
  }
}
