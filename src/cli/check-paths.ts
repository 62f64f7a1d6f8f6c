import { relative, resolve } from 'node:path';
import { createTemplates, type TemplateError } from '../entries/main.js';
import { counted } from '../migrate/read/choice/findings.js';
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
    const advisor = new IncludeAdvisor(set, views);
    for (const [name, type] of types) {
      const file = resolve(root, name);
      const fault = faults.get(name);
      const errors = fault ? [fault] : views.check({ file, type });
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
