import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Component, type ComponentContext, ComponentError } from '../entries/main.js';
import type { Check } from './workspace.js';

const ITEMS = [{ id: 1 }, { id: 2 }, { id: 3 }];

function card(_: ComponentContext, ...args: unknown[]): string {
  return `<hr ${args.join('|')}>`;
}

async function slowCard(context: ComponentContext, ...args: unknown[]): Promise<string> {
  await nextTurn();
  return card(context, ...args);
}

export const componentChecks: Check[] = [
  {
    name: 'embeds a component, with a literal and a looked-up argument',
    run(space) {
      for (const mode of ['html', 'none'] as const) {
        const output = space.fill(
          space.embed,
          { id: 'a&b' },
          { components: { card }, escape: mode },
        );
        space.equal(output, '<div><hr x y|a&b></div>');
      }
    },
  },
  {
    name: 'does not run template syntax in what a component returns',
    run(space, { variable }) {
      const output = space.fill(space.embed, { id: 1 }, { components: { card: () => variable } });
      space.equal(output, `<div>${variable}</div>`);
    },
  },
  {
    name: 'embeds under another tag name',
    needs: ['embedTags'],
    run(space, { embed, embedTags: [, renamed] }) {
      const views = space.views({ components: { card } }, { embedTagName: renamed });
      space.equal(views.fill({ string: embed(renamed) }, { id: 7 }), '<div><hr x y|7></div>');
    },
  },
  {
    name: 'looks arguments up in the scope of a loop',
    needs: ['embedInLoop'],
    run(space, { embedInLoop }) {
      const output = space.fill(embedInLoop, { items: ITEMS }, { components: { card } });
      space.equal(output, '<hr 1><hr 2><hr 3>');
    },
  },
  {
    name: 'runs no component in a branch that is not taken',
    needs: ['embedInCondition'],
    run(space, { embedInCondition }) {
      let calls = 0;
      const components = { card: () => `call ${++calls}` };
      space.equal(space.fill(embedInCondition, { show: false }, { components }), '');
      space.equal(space.fill(embedInCondition, { show: true }, { components }), 'call 1');
    },
  },
  {
    name: 'gives a component its name, the app, its page and its own template',
    run(space, { variable }) {
      space.write('card', variable);
      const app = { user: 'Ada' };
      const own: Component = (context) => {
        const facts = [context.name, context.app === app, context.containing?.param('id')];
        return context.fill({ name: facts.join(' ') });
      };
      const views = space.views({ components: { card: own } });
      const output = views.fill({ string: space.embed, app }, { id: 7 });
      space.equal(output, '<div><p>card true 7</p></div>');
    },
  },
  {
    name: 'lets a component render the template that embeds it',
    needs: ['embedInLoop'],
    run(space, { embedInLoop }) {
      space.write('page', embedInLoop);
      const again: Component = ({ app, fill }, id) =>
        id === 1 ? fill({ file: 'page', app: 'in' }, { items: [{ id: 9 }] }) : `${app}${id} `;
      const views = space.views({ components: { card: again } });
      space.equal(views.fill({ file: 'page', app: 'out' }, { items: ITEMS }), 'in9 out2 out3 ');
    },
  },
  {
    name: 'reports a component that is missing or throws',
    async run(space) {
      const file = space.write('page', space.embed);
      const cause = new Error('no database');
      const broken = (): never => {
        throw cause;
      };
      for (const components of [{}, { card: broken }] as Record<string, Component>[]) {
        const error = await space.failure(() =>
          space.views({ components }).fill('page', { id: 1 }),
        );
        assert.ok(error instanceof ComponentError, error.message);
        assert.deepEqual([error.component, error.file], ['card', file]);
        assert.equal(error.cause, components.card && cause);
      }
    },
  },
  {
    name: 'stops a cycle of embeds',
    async run(space) {
      space.write('card', space.embed);
      const views = space.views({ components: { card: (context) => context.fill({ id: 1 }) } });
      const error = await space.failure(() => views.fill('card', { id: 1 }));
      assert.equal(error.limit, 'embedDepth');
    },
  },
  {
    name: 'waits for an async component, and says so in output()',
    async run(space) {
      const page = space.views({ components: { card: slowCard } }).load({ string: space.embed });
      space.equal(await page.outputAsync({ id: Promise.resolve(7) }), '<div><hr x y|7></div>');
      space.equal(await new Response(page.stream({ id: 8 })).text(), '<div><hr x y|8></div>');
      assert.match((await space.failure(() => page.output())).message, /outputAsync/);
    },
  },
  {
    name: 'runs the async components of a loop concurrently, each once',
    needs: ['embedInLoop'],
    async run(space, { embedInLoop }) {
      let started = 0;
      const counting: Component = async (_, id) => {
        started++;
        await nextTurn();
        return `${id} of ${started};`;
      };
      const views = space.views({ components: { card: counting } });
      const output = await views.fillAsync({ string: embedInLoop }, { items: ITEMS });
      space.equal(output, '1 of 3;2 of 3;3 of 3;');
    },
  },
  {
    name: 'waits for an async component in an include',
    needs: ['include'],
    async run(space, { include }) {
      space.write('page', include(space.fileName('part')));
      space.write('part', space.embed);
      const output = await space.views({ components: { card: slowCard } }).fillAsync('page');
      assert.match(output, /^<div><div><hr x y\|><\/div>\s*<\/div>\s*$/);
    },
  },
  {
    name: 'waits for an async component below a layout and another component',
    async run(space, { layout }) {
      space.write('frame', layout);
      space.write('card', space.embed);
      const nested: Component = (context, text, id) =>
        id === 1 ? context.fill({ id: 2 }) : slowCard(context, text, id);
      const views = space.views({ layout: 'frame', components: { card: nested } });
      const output = await views.fillAsync('card', { id: 1 });
      space.equal(output, '<main><div><div><hr x y|2></div></div></main>');
    },
  },
];
