export { encode, parse } from '../dtemplate/api.js';
export type { Choice, StyleChooser } from '../dtemplate/choose.js';
export { choose, choose as select } from '../dtemplate/choose.js';
export { default } from '../dtemplate/driver.js';
