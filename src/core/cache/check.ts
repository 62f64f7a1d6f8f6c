import { type TemplateError, TemplateNotFoundError } from '../errors.js';
import { asTemplateError } from '../failures.js';
import type { CompiledCache } from './compiled-cache.js';

/** Compiles a template without rendering it, and gives its syntax error and missing includes. */
export function checkTemplate(cache: CompiledCache, file?: string, text?: string): TemplateError[] {
  const errors: TemplateError[] = [];
  try {
    const found = cache.finder.findPage(file, text);
    const { compiled, driver } = cache.compile(found, (error) => errors.push(error));
    for (const { name, place, role = 'partial' } of compiled.includes?.() ?? []) {
      const tried: string[] = [];
      if (cache.finder.findInclude(driver, name, place.source, role, tried)) continue;
      errors.push(new TemplateNotFoundError(name, tried, { place }));
    }
    errors.push(...(compiled.problems?.() ?? []));
    for (const error of errors) error.type = driver.type;
  } catch (thrown) {
    errors.push(asTemplateError(thrown));
  }
  return errors;
}
