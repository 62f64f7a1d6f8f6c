// `anytemplate/driver`: all of the core that a driver may use, whether it is built in or not.
export { DEFAULT_LIMITS, type Limits } from '../../config/limits.js';
export {
  callable,
  flag,
  functionsByName,
  oneOrMany,
  optionsObject,
  preprocess,
} from '../../config/option-fields.js';
export { ConfigProblem, parseAt } from '../../config/problem.js';
export { camelCase, didYouMean, likelySpelling } from '../../config/spelling.js';
export { isA, isPlainObject, isRecord } from '../../config/values.js';
export { BoundedCache } from './cache/bounded-cache.js';
export type {
  CompileContext,
  Compiled,
  DriverClass,
  DriverSetup,
  HelperFunction,
  Included,
  IncludeReference,
  IncludeRole,
  IncludeRule,
  RenderContext,
} from './driver.js';
export { Driver } from './driver.js';
export {
  ConfigError,
  RenderError,
  TemplateError,
  TemplateNotFoundError,
  TemplateSyntaxError,
} from './errors.js';
export { asTemplateError, limitError, messageOf, readingConfig } from './failures.js';
export { bareHost, type Host } from './host.js';
export { hasExtension, type Paths } from './paths.js';
export { isBuiltInHelper } from './render/helpers.js';
export { isTemplate } from './render/loaded-template.js';
export { assignParams, excuse, isClassMember, isPromise, setParam } from './render/params.js';
export { assertSettled, assertTestable, holdsPending } from './render/pending.js';
export { printLater, refusePromise } from './render/promises.js';
export { SafeHtml, safe } from './safe.js';
export { lineAndColumn, type Place, type Source } from './source.js';
export type { Params, Template } from './template.js';
export type { Templates } from './templates.js';
export type { Helper, LoadOptions } from './types.js';
