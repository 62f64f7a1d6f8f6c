// An import, since an ES bundle cannot give the CommonJS build of the package its `require`.
export { default } from 'ejs';
