export { default } from './driver.js';
export { FillIn } from './api/fill-in.js';
export type { Hook } from './options.js';
export { TextStructured } from './api/text-structured.js';
