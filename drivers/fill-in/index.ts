export { FillIn } from './api/fill-in.js';
export { TextStructured } from './api/text-structured.js';
export { default } from './driver.js';
export type { Hook } from './runtime/fillers.js';
