export { default } from '../html-template/native.js';
