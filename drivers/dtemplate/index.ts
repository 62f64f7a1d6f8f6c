export type { Choice, StyleChooser } from './api/choose.js';
export { choose, choose as select } from './api/choose.js';
export { encode, parse } from './api/functions.js';
export { default } from './driver.js';
