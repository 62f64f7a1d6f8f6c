import { type TemplateError, TemplateNotFoundError } from '../errors.js';
import { asTemplateError } from '../failures.js';
import type { Request } from '../active-config.js';

/** Compiles a template without rendering it, and gives its syntax error and missing includes. */
export function checkTemplate({ options, profile, includePaths, text }: Request): TemplateError[] {
  const errors: TemplateError[] = [];
  try {
    const { shelf, source } = profile.library(includePaths).locate(options.file, text);
    const { compiled } = shelf.compile(source, (error) => errors.push(error));
    for (const { name, place } of compiled.includes?.() ?? []) {
      const tried: string[] = [];
      if (shelf.finder.findInclude(name, place.source, tried)) continue;
      errors.push(new TemplateNotFoundError(name, tried, { place }));
    }
    errors.push(...(compiled.problems?.() ?? []));
    for (const error of errors) error.type = shelf.engine.driver.type;
  } catch (thrown) {
    errors.push(asTemplateError(thrown));
  }
  return errors;
}
