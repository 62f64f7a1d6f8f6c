export { default } from '../html-template/dot.js';
