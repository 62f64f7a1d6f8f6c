export { default } from './driver.js';
