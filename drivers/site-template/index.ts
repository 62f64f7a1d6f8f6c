export { default } from '../site-template/driver.js';
