// Compiled, never run: each line must pass the type checker, or fail it where it says so.
import { type ComponentContext, createTemplates, defineConfig, safe } from 'anytemplate';
import { z } from 'zod';

declare function cartOf(userId: number): string[];

const views = createTemplates({
  type: ['nunjucks', 'html-template'],
  helpers: { money: (cents: number) => safe(`<b>${cents}</b>`) },
  components: {
    cart: (context, userId) => context.fill({ items: cartOf(userId) }),
    price: (_context, id: string) => id.toUpperCase(),
    async late(context: ComponentContext<{ user: string }>) {
      return context.load().param('user', context.app.user);
    },
  },
  hooks: { postProcess: (_template, output) => output.trim(), preProcess: [() => {}] },
});
createTemplates({ default_type: 'HTMLTemplate', HTMLTemplate: { die_on_bad_params: 0 } });
// @ts-expect-error: no such escape
defineConfig({ escape: 'js' });
// @ts-expect-error: a misspelled key
createTemplates({ includePath: 'views' });

interface Untyped {
  anything: Date;
}
declare const untyped: Untyped;
views.load('page').param(untyped).param('other', 1).output(untyped) satisfies string;
views.fill('page', untyped) satisfies string;

const schema = z.object({ title: z.string(), count: z.number().default(0) });
const page = views.load({ file: 'page', schema });
page.param('title') satisfies string | undefined;
page.param('count', 3).param({ title: 'Shop' }).output({ count: 4 });
page.outputAsync({ title: Promise.resolve('Shop') }) satisfies Promise<string>;
page.stream() satisfies ReadableStream<Uint8Array>;
views.fill({ file: 'page', schema }, { title: 'Shop' });
createTemplates({ components: { typed: () => page } });
// @ts-expect-error: a loose schema still types the keys that it has
views.load({ file: 'page', schema: z.looseObject({ title: z.string() }) }).output({ title: 7 });
// @ts-expect-error: a wrong type
page.param('count', 'three');
// @ts-expect-error: an unknown name
page.param('titel');
// @ts-expect-error: a wrong type
page.output({ title: 7 });
// @ts-expect-error: an unknown name
page.output({ titel: 'Shop' });
// @ts-expect-error: a wrong type
views.fill({ file: 'page', schema }, { title: 7 });
