import { testDriverContract } from 'anytemplate/testing';
import { test } from 'vitest';

testDriverContract(test, {
  driver: 'nunjucks',
  templates: {
    variable: '<p>{{ name }}</p>',
    raw: '<p>{{ name | safe }}</p>',
    path: '<p>{{ user.name }}</p>',
    condition: '{% if show %}<b>yes</b>{% else %}<b>no</b>{% endif %}',
    loop: '{% for item in items %}<i>{{ item.name }}</i>{% endfor %}',
    include: (name) => `<div>{% include "${name}" %}</div>`,
    helper: '<p>{{ shout(name) }}</p>',
    embed: (tag) => `<div>{{ ${tag}("card", "x y", id) }}</div>`,
    embedTags: ['embed', 'CGIAPP.embed'],
    embedInLoop: '{% for item in items %}{{ embed("card", item.id) }}{% endfor %}',
    embedInCondition: '{% if show %}{{ embed("card") }}{% endif %}',
    layout: '<main>{{ body }}</main>',
    syntaxError: 'one\ntwo\n{% if three %}\nfour',
    helperOnLine3: 'one\n{{ name }}\n{{ name | shout }}\n{{ name }}',
  },
});
