import type { Expression, Print } from '../../src/compiler/tree.js';
import { call, commonHelpers, helperFrom, print } from '../../src/migrate/portable/build.js';
import type { PortableDialect } from '../../src/migrate/portable/dialect.js';
import { FlatLowering } from '../../src/migrate/portable/flat-lowering.js';
import type { Helper, Step, Value } from '../../src/migrate/portable/form.js';
import type SqliteWorkDriver from './driver.js';
import { FORMAT_FUNCTIONS } from './runtime/formats.js';
import { asHtml, escapeLoneAmpersands } from './runtime/markup.js';

const FORMATS = new URL('./runtime/formats.js', import.meta.url).href;
const HELPERS = new Map<string, Helper>(
  [
    ...Object.values(FORMAT_FUNCTIONS).map((format) => helperFrom(FORMATS, format)),
    helperFrom(import.meta.url, asHtml),
    helperFrom(import.meta.url, escapeLoneAmpersands),
  ].map((helper) => [helper.name, helper]),
);

/** Values on which the formats have something to do. */
const SAMPLES = ['Deep Sea, The', '*a* & b|c/d@e.f\n\n#g#', 0.125, 12];

function isMarkup(node: Expression | undefined): boolean {
  if (node?.kind !== 'operation') return false;
  return node.operator === 'asHtml' || isMarkup(node.operands[0]);
}

class SqliteWorkLowering extends FlatLowering<SqliteWorkDriver> {
  /** A stock engine would escape the markup of a format, in which the value is escaped already. */
  protected override print(node: Print): Step | Step[] {
    if (!isMarkup(node.value)) return super.print(node);
    return print(node.at, call(commonHelpers.asText, this.value(node.value)), false);
  }

  protected override value(node: Expression): Value {
    const value = super.value(node);
    const isFormat = value.kind === 'call' && value.helper.module === FORMATS;
    return isFormat ? { ...value, samples: SAMPLES } : value;
  }

  protected override operator(name: string): Helper {
    return HELPERS.get(name) ?? super.operator(name);
  }

  /** `My::wrap` cannot be the name of a filter. */
  protected override function(name: string): Helper {
    return { ...super.function(name), name: name.replace(/:+/g, '_') };
  }
}

const HIDDEN_NOTE = 'What "show_cols" hides is left out for good, with the branches that need it';

export default {
  lower(driver, source) {
    const { body, notes = [] } = new SqliteWorkLowering(driver).template(driver.parse(source));
    const hidden = driver.options.show_cols && [{ at: { source, offset: 0 }, text: HIDDEN_NOTE }];
    return { body, notes: [...notes, ...(hidden ?? [])] };
  },
} satisfies PortableDialect<SqliteWorkDriver>;
