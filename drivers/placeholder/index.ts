export { default } from '../placeholder/driver.js';
