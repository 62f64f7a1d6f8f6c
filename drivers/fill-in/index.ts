export { default } from '../fill-in/driver.js';
export { FillIn } from '../fill-in/fill-in.js';
export type { Hook } from '../fill-in/options.js';
export { TextStructured } from '../fill-in/text-structured.js';
