import { testDriverContract } from 'anytemplate/testing';
import { describe, test } from 'vitest';
import { VERSIONS } from './support.js';

const templates = {
  variable: '<p>{{ name }}</p>',
  raw: '<p>{{ name | raw }}</p>',
  path: '<p>{{ user.name }}</p>',
  condition: '<b>{% if show %}yes{% else %}no{% endif %}</b>',
  loop: '{% for item in items %}<i>{{ item.name }}</i>{% endfor %}',
  include: (name) => `<div>{% render '${name}', name: name %}</div>`,
  helper: '<p>{{ name | shout }}</p>',
  embed: (tag) => `<div>{% ${tag} 'card', 'x y', id %}</div>`,
  embedTags: ['embed', 'my-component'],
  embedInLoop: "{% for item in items %}{% embed 'card' item.id %}{% endfor %}",
  embedInCondition: "{% if show %}{% embed 'card' %}{% endif %}",
  layout: '<main>{{ body }}</main>',
  syntaxError: 'one\ntwo\n{% if three %}\nfour',
  helperOnLine3: 'one\ntwo\n{{ name | shout }}\nfour',
};

describe.each(VERSIONS)('with LiquidJS $version', ({ driver }) => {
  testDriverContract(test, { driver, templates });
});
