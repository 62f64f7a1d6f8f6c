import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, typeCheck } from '../support/command.js';

test.each(['api.ts', 'adapters.ts'])('%s has the types that it expects', (file) => {
  expect(typeCheck(ROOT, ['--skipLibCheck', `test/types/${file}`])).toMatchObject({
    status: 0,
    stdout: '',
  });
});

test('no declaration has the type any', () => {
  const declarations = readdirSync(join(ROOT, 'dist'), { recursive: true }).filter((name) =>
    name.endsWith('.d.ts'),
  );
  const withAny = declarations.filter((name) =>
    /\bany\b/.test(
      readFileSync(join(ROOT, 'dist', name), 'utf8').replace(
        /\/\*.*?\*\/|'.*?'|".*?"|\bany:/gs,
        '',
      ),
    ),
  );
  expect(withAny).toEqual([]);
});
