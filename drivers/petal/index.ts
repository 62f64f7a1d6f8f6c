export { default } from './driver.js';
export type { Modifier, ModifierScope, TranslationService } from './options.js';
