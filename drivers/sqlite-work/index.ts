export { default } from '../sqlite-work/driver.js';
export { convertValue, fillIn, getValue, type LayerOptions } from '../sqlite-work/layers.js';
export { simpleHtml } from '../sqlite-work/markup.js';
