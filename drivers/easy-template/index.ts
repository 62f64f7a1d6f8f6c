export { default } from '../easy-template/driver.js';
