import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTemplates } from 'anytemplate';
import { paramsFor } from './params.mjs';
import { TemplateWriter } from './templates.mjs';

/** How often each flag is on. */
const FLAGS = {
  die_on_bad_params: 0.5,
  strict: 0.6,
  global_vars: 0.4,
  loop_context_vars: 0.6,
  case_sensitive: 0.15,
  vanguard_compatibility_mode: 0.05,
};

/** A template that does not compile gets no params, and Perl should refuse it too. */
function withParams(random, partial, faults) {
  const { type, file, files, options } = partial;
  const views = createTemplates({ type, sources: files, drivers: { [type]: options } });
  if (views.check(file).length > 0) return { ...partial, params: {} };
  const { query } = views.load(file).object;
  return {
    ...partial,
    params: paramsFor(random, query, { faults, hasPaths: type.endsWith('dot') }),
  };
}

export function generatedCase(random, type) {
  const options = {};
  for (const [name, rate] of Object.entries(FLAGS)) options[name] = Number(random.chance(rate));
  if (random.chance(0.2)) options.default_escape = random.pick(['HTML', 'js', 'none']);
  // The oracle renders a case with URL escapes as bytes, which changes `length`, `lc` and names.
  if (type.endsWith('template') && random.chance(0.1)) options.default_escape = 'url';
  const writer = new TemplateWriter(random, type);
  const main = writer.body(random.pick([0, 1, 2, 3]));
  const files = { ...writer.files, 'main.tmpl': main };
  if (options.default_escape === 'url' && /é/i.test(Object.values(files).join())) {
    options.default_escape = 'html';
  }
  return withParams(random, { type, file: 'main.tmpl', files, options }, 0.02);
}

export function realCases(random, type, folder, count) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.tmpl'));
  const all = Object.fromEntries(
    names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
  return names.sort().flatMap((file) =>
    Array.from({ length: count }, () => {
      const options = { loop_context_vars: 1 };
      for (const name of ['die_on_bad_params', 'global_vars']) options[name] = random.pick([0, 1]);
      const files = /tmpl_include/i.test(all[file]) ? all : { [file]: all[file] };
      return withParams(random, { type, file, files, options }, 0);
    }),
  );
}
