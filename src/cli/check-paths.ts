import { relative, resolve } from 'node:path';
import { inlinePartialsIn } from '../build/inline-partials.js';
import { createTemplates, type TemplateError } from '../entries/main.js';
import { counted } from '../migrate/read/choice/findings.js';
import { sourceIfReadable } from '../migrate/read/choose-templates.js';
import type { TemplateFlags } from './command.js';
import { IncludeAdvisor } from './include-advice.js';
import { configFrom, type TemplateSet, templatesIn } from './templates.js';

export type { TemplateSet };

export interface Checked {
  readonly sets: readonly TemplateSet[];
  readonly isSound: boolean;
}

function describe({ file, line = 1, column = 1, reason }: TemplateError, checked: string): string {
  const [first] = reason.replace('. Tried:', '').split('\n');
  return `${relative('.', file ?? checked)}:${line}:${column}: ${first}`;
}

/** A Handlebars layout may use partials that its pages define, which no file has. */
function inlinePartialsOf({ root, types }: TemplateSet): Set<string | undefined> {
  const files = [...types].flatMap(([name, type]) => (type === 'handlebars' ? name : []));
  return inlinePartialsIn(
    files.flatMap((name) => sourceIfReadable(resolve(root, name), undefined)?.text ?? []),
  );
}

function missingPartialOf({ type, reason }: TemplateError): string | undefined {
  return type === 'handlebars' ? /^Template "(.*?)" not found/.exec(reason)?.[1] : undefined;
}

/** Chooses the templates of some files and folders, compiles them, and prints their problems. */
export async function checkPaths(paths: readonly string[], flags: TemplateFlags): Promise<Checked> {
  const given = await configFrom(flags);
  const sets = paths.map((path) => templatesIn(path, given, flags.type !== undefined));
  // A fault in an include shows in every file that includes it.
  const problems = new Set<string>();
  const advice = new Set<string>();
  for (const set of sets) {
    const { root, types, faults, config } = set;
    const views = createTemplates(config);
    const inline = inlinePartialsOf(set);
    const advisor = new IncludeAdvisor(set, views);
    for (const [name, type] of types) {
      const file = resolve(root, name);
      const fault = faults.get(name);
      const found = fault ? [fault] : views.check({ file, type });
      const errors = found.filter((error) => !inline.has(missingPartialOf(error)));
      for (const error of errors) problems.add(describe(error, file));
      advisor.consider({ file, type }, errors);
    }
    if (advisor.advice) advice.add(advisor.advice);
  }
  for (const problem of problems) console.log(problem);
  for (const line of advice) console.error(line);
  const total = sets.reduce((sum, { types }) => sum + types.size, 0);
  console.error(`${counted(problems.size, 'problem')} in ${counted(total, 'template')}`);
  return { sets, isSound: problems.size === 0 };
}
