// Seeded random applications over the whole grammar of Nunjucks, for differential.test.js.

/** Mulberry32. */
function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

const words = (text) => text.trim().split(/\s+/);

const NAMES = words('a b item text n');
const PARAMS = words('text word n zero yes nothing missing list rows map user site');
const PATHS = words(`loop.index loop.first loop.last loop.revindex0 loop.length user.name user.tags
  user.initials item.name item.tags map.one rows[0].name list[1] list.length text.length site.name`);
const OPERATORS = words('+ - * / // % ** ~ ~ == != === !== < > <= >= and or');
const TESTS = words(`defined undefined null none odd even string number mapping truthy falsy
  callable divisibleby(2) equalto(a) sameas(text) ne(b) gt(1) le(n) short`);
/** JSON without quotes, which are markup. */
const DUMP = ' | dump | d("") | urlencode';
const TEXT_FILTERS = words(`upper lower title capitalize trim center(9) indent(2,true) striptags
  truncate(4) truncate(3,true,word) replace("o",word) replace(r/(o)/g,"$1$&") length wordcount int
  float(1) string urlencode reverse list first last twice`);
const LIST_FILTERS = words(`join join(word) first last length reverse sort sort(true) batch(2,0)
  slice(2) sum select("odd") reject list sort(reverse=true)`);
const ROW_FILTERS = words(`selectattr("on") rejectattr("on") join(",","name") groupby("on")
  sort(attribute="name") sum("size")`);

class Writer {
  /**
   * With `hasMarkup`, texts hold markup and HTML is printed, but not worked on. Without it, HTML goes
   * everywhere. The two together are where the driver departs from stock Nunjucks on purpose.
   */
  constructor(seed, { hasMarkup, usesHtml, waits, isJinja }) {
    Object.assign(this, { random: randomFrom(seed), hasMarkup, usesHtml, waits, isJinja });
    this.blockCount = 0;
  }

  pick(items) {
    return items[Math.floor(this.random() * items.length)];
  }

  one(...choices) {
    return this.pick(choices.filter(Boolean))();
  }

  maybe(text, chance = 0.4) {
    return this.random() < chance ? text : '';
  }

  some(most, write) {
    return Array.from({ length: Math.floor(this.random() * (most + 1)) }, write);
  }

  tag(content) {
    return `{%${this.maybe('-', 0.1)} ${content} ${this.maybe('-', 0.1)}%}`;
  }

  atom() {
    const text = this.hasMarkup ? '"<o>"' : '"o k"';
    return this.one(
      () => this.pick(PARAMS),
      () => this.pick(NAMES),
      () => this.pick(NAMES),
      () => this.pick(PATHS),
      () => this.pick(['1', '2', '0', '2.5', '""', '"one"', text, 'true', 'false', 'none']),
      this.isJinja &&
        (() => this.pick(['True', 'None', 'list[1:]', 'map.get("one")', 'map.keys()'])),
    );
  }

  list(at) {
    return this.one(
      () => this.pick(['list', 'rows', 'user.tags', 'item.tags', 'range(n)', 'missing', 'set']),
      () => `[${this.some(3, () => this.value(at))}]`,
      () => `[${this.some(3, () => this.pick(NAMES))}]`,
    );
  }

  args(at) {
    const named = this.some(2, () => `${this.pick(['a', 'b', 'n'])}=${this.value(at)}`);
    return [...this.some(2, () => this.value(at)), ...named].join(', ');
  }

  macroCall(at) {
    return at.macros.length > 0 ? `${this.pick(at.macros)}(${this.args(at)})` : 'user.greet(a)';
  }

  value(outer) {
    if (outer.room <= 0 || this.random() < 0.35) return this.atom();
    const at = { ...outer, room: outer.room - 1 };
    const inner = () => this.value(at);
    const group = () => `(${inner()})`;
    return this.one(
      () => `${inner()} ${this.pick(OPERATORS)} ${inner()}`,
      () =>
        `${this.atom()} ${this.pick(OPERATORS)} ${this.atom()} ${this.pick(OPERATORS)} ${group()}`,
      () => `(not ${inner()})`,
      () => `${this.pick(['-', '+'])}${group()}`,
      () => `(${group()} if ${group()}${this.maybe(` else ${group()}`, 0.7)})`,
      () =>
        `(${group()} ${this.pick(['in', 'not in'])} ${this.pick(['list', 'map', 'text', '[a, b]'])})`,
      () => `(${group()} is ${this.maybe('not ')}${this.pick(TESTS)})`,
      () => `((${inner()}) ~ "") | ${this.pick(TEXT_FILTERS)}`,
      () => `${this.pick(['a', 'text', 'word'])} | d("") | ${this.pick(TEXT_FILTERS)}`,
      () => `${this.list(at)} | d([]) | ${this.pick(LIST_FILTERS)}`,
      () => `${group()}${DUMP}`,
      () => `rows | ${this.pick(ROW_FILTERS)}${DUMP}`,
      () => `${group()} | default(${inner()}${this.maybe(', true')})`,
      () =>
        `{ one: ${inner()}, "two": ${inner()} }${this.pick(['.one', '[a]', ' | dictsort', DUMP])}`,
      () => `${this.pick(['map', 'list', 'text'])}[${inner()}]`,
      () => `${this.pick(['kinds', 'user.greet', 'describe'])}(${this.args(at)})`,
      () => `kinds(${this.list(at)}, { one: ${inner()} })`,
      () => `${group()} | seen("${this.pick(NAMES)}")`,
      () => this.pick(['text.toUpperCase()', 'list.concat([a]).join("-")', '[b, a].indexOf(a)']),
      this.usesHtml && (() => `(${this.macroCall(at)} ~ ${this.pick(['""', 'word'])})`),
    );
  }

  print(at) {
    const value = this.one(
      () => this.value(at),
      () => this.value(at),
      () => `(${this.value(at)}) | ${this.pick(['safe', 'e', 'forceescape', 'e | trim'])}`,
      () => `${this.macroCall(at)}${this.maybe(this.pick([' | trim', ' | indent', ' | length']))}`,
      at.caller && (() => `caller(${this.args({ ...at, macros: [] })}) if caller`),
      at.canSuper && (() => 'super()'),
      at.canWait && (() => `(${this.value(at)}) | later`),
    );
    return `{{${this.maybe('-', 0.1)} ${value} ${this.maybe('-', 0.1)}}}`;
  }

  loop(at) {
    const isPair = this.random() < 0.3;
    const names = isPair ? `${this.pick(['a', 'item'])}, b` : this.pick(NAMES);
    const list = isPair ? this.pick(['map', 'pairs', '{ x: a, y: b }', '[[a, b]]']) : this.list(at);
    // With anything async in it, a stock loop fails on some lists. `asyncLoop` has the others.
    const sync = { ...at, canWait: false, isAsyncOk: false };
    const otherwise = this.maybe(this.tag('else') + this.print(sync));
    return `${this.tag(`for ${names} in ${list}`)}${this.body(sync)}${otherwise}${this.tag('endfor')}`;
  }

  asyncLoop(at) {
    const [open, close] = this.pick([
      ['asyncEach', 'endeach'],
      ['asyncAll', 'endall'],
      ['for', 'endfor'],
    ]);
    const head = this.pick([
      'item in rows',
      'a in list',
      'a, b in map',
      'a, b in pairs',
      'a in []',
    ]);
    // The passes of a stock `asyncAll` share their variables, so there only the last step waits.
    const isParallel = open === 'asyncAll';
    const body = this.body({ ...at, canWait: at.canWait && !isParallel });
    const last = this.maybe('{{ a | later }}', at.canWait ? 0.7 : 0);
    return `${this.tag(`${open} ${head}`)}${body}${last}${this.tag(close)}`;
  }

  condition(at) {
    const branch = (word) => this.tag(`${word} ${this.value(at)}`) + this.body(at);
    const otherwise = this.maybe(this.tag('else') + this.body(at));
    const more = this.some(1, () => branch('elif'));
    return `${branch('if')}${more.join('')}${otherwise}${this.tag('endif')}`;
  }

  choice(at) {
    const sync = { ...at, canWait: false, canSuper: false };
    const option = () => this.tag(`case ${this.atom()}`) + this.maybe(this.print(sync), 0.8);
    const rest = this.some(2, option).join('') + this.maybe(this.tag('default') + this.print(sync));
    return `${this.tag(`switch ${this.value(at)}`)}${option()}${rest}${this.tag('endswitch')}`;
  }

  statement(outer) {
    const at = { ...outer, depth: outer.depth - 1 };
    const sync = { ...at, canWait: false, isAsyncOk: false, hasBlocks: false };
    const nests = outer.depth > 0;
    const enclosed = (open, close, inner = sync) =>
      this.tag(open) + this.body(inner) + this.tag(close);
    const texts = this.hasMarkup ? ['<p>', ' & ', '"\\\n'] : ['x', 'Two words', ' \n  ', '\r\n'];
    return this.one(
      () => this.pick(texts),
      () => this.print(at),
      () => this.print(at),
      () => this.pick(['{# note #}', '{#- note -#}', '{% raw %}{{ a }}{% endraw %}']),
      () => this.tag(`set ${this.pick(NAMES)}${this.maybe(', b', 0.1)} = ${this.value(at)}`),
      () =>
        this.pick(['{{ remember("a", n) }}', '{{ "last" | render }}', '{{ "{{ a }}" | inline }}']),
      at.includes.length > 0 && (() => this.tag(`include "${this.pick(at.includes)}"`)),
      () => this.tag(`include ${this.pick(['"gone"', '"la" + "st"', '"./last"'])} ignore missing`),
      nests && (() => this.loop({ ...at, hasBlocks: false })),
      nests && (() => this.condition(this.random() < 0.5 ? at : sync)),
      nests && (() => this.choice(at)),
      nests && at.isAsyncOk && (() => this.asyncLoop({ ...at, hasBlocks: false })),
      nests &&
        at.canWait &&
        (() => enclosed(`delay ${this.atom()}`, 'enddelay', { ...sync, canSuper: false })),
      nests &&
        (() =>
          enclosed(`box ${[1, this.args(at)].filter(Boolean)}`, 'endbox', {
            ...sync,
            canSuper: false,
          })),
      nests &&
        this.usesHtml &&
        (() => enclosed(`set ${this.pick(NAMES)}`, 'endset', { ...sync, canSuper: false })),
      nests && this.usesHtml && (() => enclosed(`filter ${this.pick(TEXT_FILTERS)}`, 'endfilter')),
      nests &&
        (() => `${enclosed('set held', 'endset', { ...sync, canSuper: false })}{{ held | safe }}`),
      nests &&
        at.macros.length > 0 &&
        (() => enclosed(`call${this.maybe('(a, n=2)')} ${this.macroCall(at)}`, 'endcall')),
      nests &&
        at.hasBlocks &&
        (() => enclosed(`block own${this.blockCount++}`, 'endblock', { ...at, canSuper: false })),
    );
  }

  body(at) {
    return this.statement(at) + this.some(2, () => this.statement(at)).join('');
  }

  macro(name, at) {
    const signature = this.pick(['', 'a', 'a, b', 'a, b=n', 'item, n=2, b=item']);
    const inner = { ...at, caller: true, canWait: false, isAsyncOk: false, includes: ['last'] };
    return this.tag(`macro ${name}(${signature})`) + this.body(inner) + this.tag('endmacro');
  }

  /** The imports and macros at the top of a file, which are added to those that `at` may call. */
  head(at) {
    const context = () => this.pick(['', ' with context', ' without context']);
    const parts = [
      ['ui.first', () => this.tag(`import "lib" as ui${context()}`) + this.maybe('{{ ui.a }}')],
      ['other', () => this.tag(`from "lib" import first, second as other${context()}`)],
      ['own', () => this.macro('own', at)],
    ];
    let text = '';
    for (const [name, write] of parts.filter(() => this.random() < 0.5)) {
      text += write();
      at.macros = [...at.macros, name];
    }
    return text;
  }

  layered(parent, at) {
    const head = this.head(at);
    const inner = { ...at, canSuper: Boolean(parent) };
    const block = (name) => this.tag(`block ${name}`) + this.body(inner) + this.tag('endblock');
    if (!parent) return head + block('top') + this.body({ ...at, hasBlocks: true }) + block('main');
    const start = this.tag(`extends ${this.pick([`"${parent}"`, `missing or "${parent}"`])}`);
    return start + head + this.maybe(this.body(at)) + this.maybe(block('top')) + block('main');
  }

  files() {
    const at = (more) => ({ depth: 2, room: 2, macros: [], includes: [], ...more });
    const top = () => at({ includes: ['part', 'last'], canWait: this.waits, isAsyncOk: true });
    const whole = (place) => this.head(place) + this.body(place) + this.body(place);
    const parent = this.pick([undefined, undefined, 'base', 'middle']);
    const second = this.macro('second', at({ macros: ['first'] }));
    return {
      page: parent ? this.layered(parent, top()) : whole({ ...top(), depth: 3 }),
      middle: this.layered('base', top()),
      base: this.layered(undefined, top()),
      part: whole(at({ includes: ['last'] })),
      lib: `{% set a = ${this.value(at())} %}${this.macro('first', at())}${second}`,
      last: '[{{ a }}{{ item.name }}{{ loop.index }}{% set b = 7 %}{{ b }}]',
    };
  }
}

export function caseOf(seed) {
  const random = randomFrom(-seed - 1);
  const chance = (share) => random() < share;
  const options = {
    autoescape: chance(0.75),
    trimBlocks: chance(0.2),
    lstripBlocks: chance(0.2),
    throwOnUndefined: chance(0.03),
  };
  const hasMarkup = chance(0.5);
  const usesHtml = !hasMarkup || !options.autoescape;
  const traits = { hasMarkup, usesHtml, waits: chance(0.3), isJinja: chance(0.1) };
  return { ...traits, options, files: new Writer(seed, traits).files() };
}
