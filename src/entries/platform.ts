// The one way from src/ to the built-in drivers.
export { builtInDrivers, loadPortableDialect, portableTypes } from '../drivers/index.js';
