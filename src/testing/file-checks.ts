import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { TemplateNotFoundError, TemplateSyntaxError } from '../entries/main.js';
import type { Check } from './workspace.js';

const ADA = { name: 'Ada' };

export const fileChecks: Check[] = [
  {
    name: 'reads files with a byte-order mark, in UTF-8 and UTF-16',
    run(space, { variable }) {
      space.write('größe eight', `\uFEFF${variable}`);
      space.write('sixteen', Buffer.from(`\uFEFF${variable}`, 'utf16le'));
      space.equal(space.views().fill('größe eight', ADA), '<p>Ada</p>');
      space.equal(space.views().fill('sixteen', ADA), '<p>Ada</p>');
    },
  },
  {
    name: 'includes by name, from the first include path that has it',
    needs: ['include'],
    run(space, { include, variable }) {
      space.write('page', include(space.fileName('part')));
      space.write('part', variable);
      space.write('../theme/part', variable.replaceAll(/\bp\b/g, 'h1'));
      const views = space.views({ reload: false });
      space.equal(views.fill('page', ADA), '<div><p>Ada</p></div>');
      const themed = space.views({ includePaths: ['theme', 'views'] });
      space.write('../theme/page', include(space.fileName('part')));
      space.equal(themed.fill('page', ADA), '<div><h1>Ada</h1></div>');
    },
  },
  {
    name: 'keeps the include paths of one load to that load',
    needs: ['include'],
    run(space, { include, variable }) {
      const string = include(space.fileName('part'));
      space.write('part', variable);
      space.write('../theme/part', variable.replaceAll(/\bp\b/g, 'h1'));
      const views = space.views({ reload: false });
      for (let round = 0; round < 2; round++) {
        space.equal(views.fill({ string }, ADA), '<div><p>Ada</p></div>');
        const themed = views.fill({ string, addIncludePaths: 'theme' }, ADA);
        space.equal(themed, '<div><h1>Ada</h1></div>');
      }
    },
  },
  {
    name: 'includes from sources',
    needs: ['include'],
    run(space, { include, variable }) {
      const part = space.fileName('part');
      const sources = { page: include(part), [part]: variable };
      space.equal(space.views({ sources }).fill('page', ADA), '<div><p>Ada</p></div>');
    },
  },
  {
    name: 'notices a change to an include, unless reload is off',
    needs: ['include'],
    run(space, { include, variable }) {
      space.write('page', include(space.fileName('part')));
      space.write('part', variable);
      const [live, fixed] = [space.views(), space.views({ reload: false })];
      for (const views of [live, fixed]) views.fill('page', ADA);
      space.write('part', variable.replaceAll(/\bp\b/g, 'q'));
      space.equal(live.fill('page', ADA), '<div><q>Ada</q></div>');
      space.equal(fixed.fill('page', ADA), '<div><p>Ada</p></div>');
      fixed.clearCache();
      space.equal(fixed.fill('page', ADA), '<div><q>Ada</q></div>');
    },
  },
  {
    name: 'reports a missing include, with the paths tried and the including file',
    needs: ['include'],
    async run(space, { include }) {
      const file = space.write('page', include(space.fileName('gone')));
      const error = await space.failure(() => space.views().fill('page'));
      assert.ok(error instanceof TemplateNotFoundError, error.message);
      assert.ok(error.tried.includes(join(space.folder, 'views', space.fileName('gone'))));
      assert.equal(error.file, file);
      const problems = space.views().check('page');
      assert.deepEqual(
        problems.map((problem) => [problem.name, problem.file, typeof problem.line]),
        [['TemplateNotFoundError', file, 'number']],
      );
    },
  },
  {
    name: 'includes nothing from outside the include paths',
    needs: ['include'],
    async run(space, { include, variable }) {
      const secret = space.write('../secret', variable);
      space.write('page', variable);
      symlinkSync(secret, join(space.folder, 'views', space.fileName('link')));
      for (const name of [space.fileName('../secret'), secret, space.fileName('link')]) {
        space.write('page', include(name));
        await space.failure(() => space.views().fill('page', ADA));
      }
    },
  },
  {
    name: 'stops a cycle of includes',
    needs: ['include'],
    async run(space, { include }) {
      space.write('page', include(space.fileName('other')));
      space.write('other', include(space.fileName('page')));
      const error = await space.failure(() => space.views().fill('page', ADA));
      assert.match(error.message, /limits\.includeDepth/);
    },
  },
  {
    name: 'gives the file and line of a syntax error',
    needs: ['syntaxError'],
    async run(space, { syntaxError }) {
      const file = space.write('page', syntaxError);
      const error = await space.failure(() => space.views().load('page'));
      assert.ok(error instanceof TemplateSyntaxError, error.message);
      assert.deepEqual([error.type, error.file, error.line], [space.driver.type, file, 3]);
      assert.ok(error.message.includes(syntaxError.split('\n')[2] ?? ''), error.message);
    },
  },
  {
    name: 'gives the file and line of a syntax error in an include',
    needs: ['syntaxError', 'include'],
    async run(space, { syntaxError, include }) {
      const page = space.write('page', include(space.fileName('part')));
      const part = space.write('part', syntaxError);
      const error = await space.failure(() => space.views().fill('page', ADA));
      assert.ok(error instanceof TemplateSyntaxError, error.message);
      assert.deepEqual([error.file, error.line], [part, 3]);
      assert.deepEqual(
        error.chain.map((step) => [step.kind, step.file]),
        [['include', page]],
      );
    },
  },
  {
    name: 'gives the file, line and cause when a helper throws',
    needs: ['helperOnLine3'],
    async run(space, { helperOnLine3, include }) {
      const cause = new Error('out of breath');
      const shout = (): never => {
        throw cause;
      };
      const part = space.write('part', helperOnLine3);
      space.write('page', include?.(space.fileName('part')) ?? '');
      for (const name of include === undefined ? ['part'] : ['part', 'page']) {
        const error = await space.failure(() =>
          space.views({ helpers: { shout } }).fill(name, ADA),
        );
        assert.deepEqual([error.file, error.line, error.cause], [part, 3, cause]);
      }
    },
  },
  {
    name: 'wraps a page in a layout',
    run(space, { layout, variable }) {
      space.write('frame', layout);
      const output = space.fill(variable, { name: '<' }, { layout: 'frame' });
      space.equal(output, '<main><p>&lt;</p></main>');
    },
  },
];
