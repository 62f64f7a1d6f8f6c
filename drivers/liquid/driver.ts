import { z } from 'zod';
import {
  type Compiled,
  callable,
  Driver,
  type DriverSetup,
  type IncludeRule,
  oneOrMany,
  type Source,
} from '../../src/core/driver-kit.js';
import { foldersIn } from '../shared/includes.js';
import { FOUND_HERE, optionError, refuseOptions, words } from '../shared/options.js';
import { createParser } from './runtime/create.js';

const REFUSED: Record<string, string> = {
  fs: FOUND_HERE,
  templates: FOUND_HERE,
  keepOutputType: 'The output of a template is always text',
};

function checkOptions(driver: Driver): void {
  refuseOptions(driver, REFUSED);
  const wrong = driver.options.embedTagName.find((name) => !/^[\p{L}_][\p{L}\d_-]*$/u.test(name));
  if (wrong === undefined) return;
  throw optionError(
    driver,
    'embedTagName',
    `Expected a name that Liquid allows for a tag, not "${wrong}"`,
  );
}

export default class LiquidDriver extends Driver<{ plugins: unknown[] }> {
  static override readonly type: string = 'liquid';
  static override readonly extensions: readonly string[] = ['.liquid'];
  static override readonly packages: readonly string[] = ['liquidjs'];
  static override readonly schema: z.ZodObject = z.object({
    plugins: z._default(oneOrMany(callable), []),
  });
  static override readonly nativeOptions: readonly string[] = words(`
    cache catchAllErrors dateFormat dynamicPartials extname fs globals greedy groupedExpressions
    jekyllInclude jekyllWhere jsTruthy keepOutputType keyValueSeparator layouts lenientIf locale
    memoryLimit operators orderedFilterParameters outputDelimiterLeft outputDelimiterRight
    outputEscape ownPropertyOnly parseLimit partials preserveTimezones relativeReference renderLimit
    root strictFilters strictVariables tagDelimiterLeft tagDelimiterRight templates timezoneOffset
    trimOutputLeft trimOutputRight trimTagLeft trimTagRight`);

  readonly #parse: (source: Source) => Compiled;

  constructor(setup: DriverSetup) {
    super(setup);
    checkOptions(this);
    this.#parse = createParser(this.require('liquidjs'), this);
  }

  compile(source: Source): Compiled {
    return this.#parse(source);
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    const { root, partials, layouts } = this.native;
    return [...includePaths, ...foldersIn(root, partials, layouts)];
  }

  override includeRule(written: string): IncludeRule {
    const { extname, relativeReference } = this.native;
    const isBare = !/\.[^./\\]+$/.test(written);
    const name = typeof extname === 'string' && isBare ? written + extname : written;
    return relativeReference === false
      ? { name, beside: 'never' }
      : { ...super.includeRule(name), name };
  }
}
