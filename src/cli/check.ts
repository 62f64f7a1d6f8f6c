import { checkPaths } from './check-paths.js';
import {
  type Command,
  parseCommandLine,
  TEMPLATE_FLAGS,
  TEMPLATE_FLAGS_USAGE,
  UsageError,
} from './command.js';

export const check: Command = {
  usage: `anytemplate check PATH... [options]

Compiles every template in the files and folders, and prints each syntax error and missing
include as file:line:column. The exit status is 1 if there is any.

${TEMPLATE_FLAGS_USAGE}`,

  async run(args) {
    const { values, positionals } = parseCommandLine(args, TEMPLATE_FLAGS);
    if (positionals.length === 0) throw new UsageError('Missing PATH');
    const { isSound } = await checkPaths(positionals, values);
    return isSound ? 0 : 1;
  },
};
