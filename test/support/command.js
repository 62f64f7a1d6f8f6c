import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Runs Node, and gives its status and output. */
export function node(args, options) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    ...options,
  });
  return { status, stdout, stderr };
}

/** Runs the command in a folder. */
export function anytemplate(cwd, args, input) {
  return node([`${ROOT}dist/cjs/src/cli/main.js`, ...args], { cwd, input });
}

/** Runs the type checker on some files alone, as strictly as a user's project might. */
export function typeCheck(cwd, args) {
  const flags = '--ignoreConfig --noEmit --strict --module nodenext --target es2023 --types node';
  const typeRoots = ['--typeRoots', `${ROOT}node_modules/@types`];
  return node(
    [`${ROOT}node_modules/typescript/bin/tsc`, ...flags.split(' '), ...typeRoots, ...args],
    { cwd },
  );
}
