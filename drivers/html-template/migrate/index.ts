import type { PortableDialect } from '../../../src/migrate/portable/dialect.js';
import { analyzeScopes } from '../compiler/scopes.js';
import type { FamilyDriver } from '../driver.js';
import { FamilyLowering } from './lowering.js';

const ASSOCIATE_NOTE = 'The option "associate" does not carry over: pass those values as params';

export default {
  onlyReads: true,
  lenientOptions: { die_on_bad_params: false },
  lower(driver, source, context) {
    const tree = driver.parse(source, context);
    const lowering = new FamilyLowering(driver, analyzeScopes(tree, driver.settings));
    const template = lowering.template(tree);
    const notes = [...lowering.notes].map(([text, at]) => ({ at, text }));
    if (driver.settings.associate.length > 0) {
      notes.push({ at: { source, offset: 0 }, text: ASSOCIATE_NOTE });
    }
    return { ...template, notes: [...(template.notes ?? []), ...notes] };
  },
} satisfies PortableDialect<FamilyDriver>;
