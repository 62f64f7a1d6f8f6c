export { default } from '../petal/driver.js';
export type { Modifier, ModifierScope, TranslationService } from '../petal/options.js';
