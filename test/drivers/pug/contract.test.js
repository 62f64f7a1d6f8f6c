import { testDriverContract } from 'anytemplate/testing';
import { describe, test } from 'vitest';
import { VERSIONS } from './support.js';

const templates = {
  variable: 'p= name',
  raw: 'p!= name',
  path: 'p #{user.name}',
  condition: 'if show\n  b yes\nelse\n  b no',
  loop: 'each item in items\n  i= item.name',
  include: (name) => `div\n  include ${name}`,
  helper: 'p= shout(name)',
  embed: (tag) => `div= ${tag}('card', 'x y', id)`,
  embedTags: ['embed', 'component'],
  embedInLoop: "each item in items\n  != embed('card', item.id)",
  embedInCondition: "if show\n  = embed('card')",
  layout: 'main= body',
  syntaxError: 'p one\np two\np= three +\np four',
  helperOnLine3: 'p one\np two\np= shout(name)\np four',
};

describe.each(VERSIONS)('with Pug $version', ({ driver }) => {
  testDriverContract(test, { driver, templates });
});
