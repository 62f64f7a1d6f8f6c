// What `anytemplate` and `anytemplate/core` both export.
export type { Limits } from '../../config/limits.js';
export type {
  CompileContext,
  Compiled,
  DriverClass,
  DriverSetup,
  Included,
  IncludeReference,
  IncludeRule,
  RenderContext,
} from './driver.js';
export { Driver } from './driver.js';
export type { ChainStep } from './errors.js';
export {
  ComponentError,
  ConfigError,
  RenderError,
  TemplateError,
  TemplateNotFoundError,
  TemplateSyntaxError,
} from './errors.js';
export { jsonForScript } from './json-for-script.js';
export { withContext } from './render/helpers.js';
export { SafeHtml, safe } from './safe.js';
export type { Place, Source } from './source.js';
export type { Params, Template } from './template.js';
export type { Templates } from './templates.js';
export type {
  Component,
  ComponentContext,
  ComponentHandler,
  Config,
  DriverConfig,
  Helper,
  HelperContext,
  Hooks,
  LoadEvent,
  LoadOptions,
  PerlConfig,
} from './types.js';
