// Times the named contenders on the site page, and prints the milliseconds that a render takes.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { timeInTurns } from './measure.js';
import { byHand, helpers, params, sources } from './site.js';
import { normalize } from './workloads.js';

const require = createRequire(import.meta.url);

function stockHandlebars() {
  const handlebars = require('handlebars').create();
  const { layout, page, nav, card } = sources.handlebars;
  handlebars.registerHelper(helpers);
  handlebars.registerPartial({ nav: handlebars.compile(nav), card: handlebars.compile(card) });
  const [frame, body] = [layout, page].map((source) => handlebars.compile(source));
  return () => frame({ ...params, body: body(params) });
}

function throughFill(type) {
  const config = { type, helpers, layout: 'layout', reload: false, sources: sources[type] };
  const views = require('anytemplate').createTemplates(config);
  return () => views.fill('page', params);
}

const contenders = new Map([['hand-written', () => byHand(params)]]);
for (const name of process.argv.slice(2)) {
  const render = name === 'stock handlebars' ? stockHandlebars() : throughFill(name);
  assert.equal(normalize(render()), normalize(byHand(params)), `${name} gives other HTML`);
  contenders.set(name, render);
}
console.log(JSON.stringify(await timeInTurns(contenders, 1)));
