import { listEngines } from '../entries/main.js';
import { type Command, parseCommandLine, UsageError } from './command.js';

export const engines: Command = {
  usage: `anytemplate engines

Lists the types, their extensions, and what to install for those that need a package.`,

  async run(args) {
    const [extra] = parseCommandLine(args, {}).positionals;
    if (extra !== undefined) throw new UsageError(`Unexpected argument "${extra}"`);
    for (const { type, extensions, missingPackages } of listEngines()) {
      const advice = missingPackages.length > 0 ? `npm install ${missingPackages.join(' ')}` : '';
      console.log(`${type.padEnd(20)}${extensions.join(' ').padEnd(28)}${advice}`.trimEnd());
    }
    return 0;
  },
};
