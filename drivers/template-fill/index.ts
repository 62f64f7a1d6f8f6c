export { type ParagraphSource, Report } from './api.js';
export { default } from './driver.js';
export type { ParagraphFlags, ReportOptions } from './options.js';
