import { eta } from './eta.js';
import { handlebars } from './handlebars.js';
import { mustache } from './mustache.js';
import { native } from './native.js';
import { nunjucks } from './nunjucks.js';
import type { Target } from './target.js';

export const targets = { nunjucks, handlebars, eta, mustache, native } satisfies Record<
  string,
  Target
>;
