import type { PortableDialect } from '../../../src/migrate/portable/dialect.js';
import type PetalDriver from '../driver.js';
import { PetalLowering } from './lowering.js';
import { Parts } from './parts.js';
import { type Reassigned, Variables } from './variables.js';

const TRANSLATION_NOTE = 'The i18n: attributes in values and embeds are no longer translated';

export default {
  // Data on which an include fails is no more a sample of the page than data on which it fails.
  lenientOptions: { error_on_include_error: true },
  lower(driver, source, context) {
    const parts = new Parts(driver.parse(source), driver, context);
    const reassigned: Reassigned = new Map();
    for (;;) {
      const variables = new Variables(reassigned);
      const lowering = new PetalLowering(driver, variables, parts);
      const body = lowering.page();
      if (variables.needsAnotherPass) continue;
      const notes = Array.from(lowering.notes, ([text, at]) => ({ at, text }));
      if (driver.options.translation_service) {
        notes.push({ at: { source, offset: 0 }, text: TRANSLATION_NOTE });
      }
      return { body, notes, excerpted: [...lowering.excerpted] };
    }
  },
} satisfies PortableDialect<PetalDriver>;
