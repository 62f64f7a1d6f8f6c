// Times each way of calling on the greeting, and prints the milliseconds that a render takes.
import { createTemplates } from 'anytemplate';
import { timeInTurns } from './measure.js';
import { workloads } from './workloads.js';

const { params, sources } = workloads.find(({ name }) => name === 'greeting');
const views = createTemplates({ reload: false, sources: { page: sources.native } });
const [app, locals, { signal }] = [{}, { token: 'abc' }, new AbortController()];

const ways = {
  fill: () => views.fill('page', params),
  load: () => views.load('page').param(params).output(),
  fillAsync: () => views.fillAsync('page', params),
  request: () => views.fillAsync({ file: 'page', app, locals, signal }, params),
  layout: () => views.fill({ file: 'page', layout: false }, params),
  escape: () => views.fill({ file: 'page', escape: 'html' }, params),
};
console.log(JSON.stringify(await timeInTurns(new Map(Object.entries(ways)), 1000)));
