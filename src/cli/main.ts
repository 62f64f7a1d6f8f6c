#!/usr/bin/env node
import { createRequire } from 'node:module';
import { didYouMean } from '../../config/spelling.js';
import { messageOf } from '../core/failures.js';
import { type Command, UsageError } from './command.js';
import { guardStandardOutput } from './standard-output.js';

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['render', async () => (await import('./render.js')).render],
  ['migrate', async () => (await import('./migrate.js')).migrate],
  ['check', async () => (await import('./check.js')).check],
  ['build', async () => (await import('./build.js')).build],
  ['vars', async () => (await import('./vars.js')).vars],
  ['engines', async () => (await import('./engines.js')).engines],
]);

const HELP = `Usage: anytemplate COMMAND [options]

  render FILE       render one template
  migrate SOURCE    convert templates to another engine, with proof
  check PATH...     find syntax errors and missing includes
  build FOLDER      compile templates into a module, for hosts without files or eval
  vars FILE         show the params that a template uses
  engines           list the engines

"anytemplate COMMAND --help" shows a command's options, and --version the version.`;

function isHelp(argument: string | undefined): boolean {
  return argument === '--help' || argument === '-h';
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === '--version' || name === '-v') {
    console.log(createRequire(import.meta.url)('anytemplate/package.json').version);
    return 0;
  }
  if (isHelp(name) || name === 'help') {
    console.log(HELP);
    return 0;
  }
  if (name === undefined) throw new UsageError(`Missing COMMAND\n\n${HELP}`);
  const command = await COMMANDS.get(name)?.();
  if (!command)
    throw new UsageError(`Unknown command "${name}".${didYouMean(name, COMMANDS.keys())}`);
  if (!args.some(isHelp)) return command.run(args);
  console.log(`Usage: ${command.usage}`);
  return 0;
}

guardStandardOutput();

const args = process.argv.slice(2);

function report(thrown: unknown): number {
  const isUsage = thrown instanceof UsageError;
  const topic = COMMANDS.has(args[0] ?? '') ? `${args[0]} ` : '';
  console.error(`anytemplate: ${messageOf(thrown)}`);
  if (isUsage && args.length > 0) console.error(`See "anytemplate ${topic}--help".`);
  return isUsage ? 2 : 1;
}

// Node's status for an `await` that never ends, which CommonJS has no top-level form of.
process.exitCode = 13;
main(args)
  .catch(report)
  .then((status) => {
    process.exitCode = status;
  });
