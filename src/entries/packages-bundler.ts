// What the `module` condition names has to be an ES module.
export { default } from './bundler/packages.cjs';
