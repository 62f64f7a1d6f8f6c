import { dirname, join, relative, resolve } from 'node:path';
import { type Config, createTemplates, TemplateError } from '../entries/main.js';
import { platform } from '../entries/platform.js';
import { TypeDetector } from '../migrate/read/type-detector.js';
import { statIfExists } from '../node/disk.js';
import { filesBelow } from '../node/folders.js';
import {
  type Command,
  configForFile,
  configFrom,
  parseCommandLine,
  TEMPLATE_FLAGS,
  TEMPLATE_FLAGS_USAGE,
  UsageError,
} from './command.js';

interface Job {
  file: string;
  type: string;
  root: string;
}

function jobsIn(path: string, config: Config, isTypeGiven: boolean): Job[] {
  if (!statIfExists(path)?.isDirectory()) {
    const { type } = configForFile(path, config, isTypeGiven);
    return [{ file: resolve(path), type, root: dirname(resolve(path)) }];
  }
  const detector = new TypeDetector(config, platform);
  const jobs = filesBelow(path).flatMap((name) => {
    const type = isTypeGiven ? detector.listedTypeOf(name) : detector.typeOf(name);
    return type ? [{ file: resolve(join(path, name)), type, root: resolve(path) }] : [];
  });
  if (jobs.length > 0) return jobs;
  throw new TemplateError(`There are no templates in "${path}"`);
}

function describe({ file, line = 1, column = 1, reason }: TemplateError, checked: string): string {
  const [first] = reason.replace('. Tried:', '').split('\n');
  return `${relative('.', file ?? checked)}:${line}:${column}: ${first}`;
}

export const check: Command = {
  usage: `anytemplate check PATH... [options]

Compiles every template in the files and folders, and prints each syntax error and missing
include as file:line:column. The exit status is 1 if there is any.

${TEMPLATE_FLAGS_USAGE}`,

  async run(args) {
    const { values, positionals } = parseCommandLine(args, TEMPLATE_FLAGS);
    if (positionals.length === 0) throw new UsageError('Missing PATH');
    const config = await configFrom(values);
    const jobs = positionals.flatMap((path) => jobsIn(path, config, values.type !== undefined));
    const views = createTemplates(config);
    // A fault in an include shows in every file that includes it.
    const problems = new Set<string>();
    for (const { file, type, root } of jobs) {
      const includePaths = [...[config.includePaths ?? []].flat(), root];
      for (const error of views.check({ file, type, includePaths })) {
        problems.add(describe(error, file));
      }
    }
    for (const problem of problems) console.log(problem);
    const count = (number: number, noun: string): string =>
      `${number} ${noun}${number === 1 ? '' : 's'}`;
    console.error(`${count(problems.size, 'problem')} in ${count(jobs.length, 'template')}`);
    return problems.size > 0 ? 1 : 0;
  },
};
