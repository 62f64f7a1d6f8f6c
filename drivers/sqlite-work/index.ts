export { convertValue, fillIn, getValue, type LayerOptions } from './api.js';
export { default } from './driver.js';
export { simpleHtml } from './runtime/markup.js';
