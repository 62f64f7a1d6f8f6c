export { default } from '../template-fill/driver.js';
export type { ParagraphFlags, ReportOptions } from '../template-fill/options.js';
export { type ParagraphSource, Report } from '../template-fill/report.js';
