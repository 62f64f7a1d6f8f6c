export { default } from '../html-template/expr.js';
