export { default } from '../template-toolkit/driver.js';
