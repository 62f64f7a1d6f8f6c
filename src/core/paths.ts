/** The rules of a host's file names, as `node:path` has them. */
export interface Paths {
  readonly sep: string;
  resolve(...steps: string[]): string;
  join(...steps: string[]): string;
  relative(from: string, to: string): string;
  dirname(path: string): string;
  isAbsolute(path: string): boolean;
}

export function isInside(path: string, folder: string, { sep }: Paths): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

export function hasExtension(name: string): boolean {
  return /[^\\/]\.[^.\\/]*$/.test(name) && !/(?:^|[\\/])\.\.$/.test(name);
}

function join(...steps: string[]): string {
  const path = steps.filter(Boolean).join('/');
  const root = path.startsWith('/') ? '/' : '';
  const kept: string[] = [];
  for (const step of path.split('/')) {
    if (step === '' || step === '.') continue;
    if (step !== '..') kept.push(step);
    else if (kept.length > 0 && kept.at(-1) !== '..') kept.pop();
    else if (!root) kept.push(step);
  }
  const ending = kept.length > 0 && path.endsWith('/') ? '/' : '';
  return root + kept.join('/') + ending || '.';
}

/** The rules of the names in `sources`, and of all names where there is no disk. */
export const slashPaths: Paths = {
  sep: '/',
  join,
  resolve(...steps) {
    const lastRoot = steps.findLastIndex((step) => step.startsWith('/'));
    return join('/', ...steps.slice(Math.max(lastRoot, 0)), '.');
  },
  relative(from, to) {
    const [start = [], end = []] = [from, to].map((path) => path.split('/').filter(Boolean));
    let shared = 0;
    while (shared < start.length && start[shared] === end[shared]) shared++;
    return [...start.slice(shared).fill('..'), ...end.slice(shared)].join('/');
  },
  dirname: (path) => join(path, '..'),
  isAbsolute: (path) => path.startsWith('/'),
};
