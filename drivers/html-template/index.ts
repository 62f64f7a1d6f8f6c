export { default } from '../html-template/plain.js';
