import { Chance } from '../../support/chance.js';

const words = (text) => text.trim().split(/\s+/);

const NAMES = words(`a b n zero yes no none gone list rows user user.name rows[1].name list.length
  day money size package slot item v p locals.a Math.PI`);
const LITERALS = words(`1 0 '' '<i>' "R&D" true false null undefined`);
const TEXTS = ['x', 'size (cm)', '<b>R&D</b>', 'é "q"', '\\#{a}', 'embed(1)', 'pug_debug_line = 9'];
const ATTRIBUTES = words('class class style id href data-x checked title');
const OPTIONS = [
  { pretty: true },
  { self: true },
  { compileDebug: false },
  { doctype: 'html' },
  { doctype: 'xml' },
  { globals: ['Math'] },
];

const indented = (lines) => lines.map((line) => `  ${line}`);

/** Makes a page with its includes and parents, over all of Pug's syntax. */
export class SiteMaker {
  sources = {};
  #mixins = [];
  #names = 0;

  constructor(seed) {
    this.chance = new Chance(seed);
    this.options = this.chance.oneIn(2) ? {} : this.chance.pick(OPTIONS);
    const lines = this.chance.oneIn(4) ? this.child(2) : this.body(3);
    this.sources['page.pug'] = lines.join('\n');
  }

  name() {
    const name = this.chance.pick(NAMES);
    return this.options.self && !/^(?:Math|locals)/.test(name) ? `self.${name}` : name;
  }

  /** A param by its name. */
  param(name) {
    return this.options.self ? `self.${name}` : name;
  }

  value(depth = 2) {
    const { chance } = this;
    if (depth === 0 || chance.oneIn(2))
      return chance.oneIn(4) ? chance.pick(LITERALS) : this.name();
    const inner = () => this.value(depth - 1);
    return chance.pick([
      () => `(${inner()} ${chance.pick(words('+ + && || == < -'))} ${inner()})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `(${inner()}, ${inner()})`,
      () => `!${inner()}`,
      () => `(typeof ${this.name()})`,
      () => `[${inner()}, ${inner()}]`,
      () => `({ on: ${inner()}, 'b-c': ${inner()} })`,
      () => (this.options.self ? 'self.a' : `JSON.stringify({ a, size, package })`),
      () => `\`<\${${this.name()}}>\``,
      () => `shout(${inner()})`,
      () => `${this.param('user')}.greet(${inner()})`,
      () => `${this.param('list')}.map(${chance.pick(['shout', '(x) => x + 1'])}).join()`,
      () => `new Date(${this.param('n')}).getTime()`,
    ]);
  }

  attributes() {
    const { chance } = this;
    const names = chance.several(0, 3, () => chance.pick(ATTRIBUTES));
    const once = names.filter((name, index) => name === 'class' || names.indexOf(name) === index);
    const list = once.map((name) =>
      chance.oneIn(8) ? name : `${name}${chance.oneIn(5) ? '!=' : '='}${this.value()}`,
    );
    const more = chance.oneIn(6)
      ? `&attributes(${chance.pick([`{ class: ${this.value()}, style: ${this.value()} }`, `{ ...${this.param('user')} }`])})`
      : '';
    return `${list.length > 0 ? `(${list.join(', ')})` : ''}${more}`;
  }

  text() {
    const { chance } = this;
    const piece = () =>
      chance.pick([
        () => chance.pick(TEXTS),
        () => `#{${this.value()}}`,
        () => `!{${this.value()}}`,
        () => `#[em ${chance.pick(TEXTS)}]`,
      ]);
    return chance.several(1, 3, piece).join(chance.pick([' ', '']));
  }

  file(lines, extension = '.pug') {
    const name = `f${this.#names++}`;
    this.sources[name + extension] = lines.join('\n');
    return extension === '.pug' && this.chance.oneIn(2) ? name : name + extension;
  }

  /** A template that extends another, which may extend a third. */
  child(depth) {
    const { chance } = this;
    const block = (head) => [head, ...indented(this.body(1))];
    const parent =
      depth > 1 && chance.oneIn(2)
        ? this.child(1)
        : [
            chance.pick(['doctype html', '//- x']),
            'html',
            ...indented([...block('block one'), 'block two']),
          ];
    const head = `${chance.pick(['block', 'append', 'block prepend'])} ${chance.pick(['one', 'two'])}`;
    return [`extends ${this.file(parent)}`, ...block(head)];
  }

  body(depth) {
    const { chance } = this;
    const part = () => (depth > 0 && chance.oneIn(2) ? this.block(depth) : this.leaf());
    return chance.several(1, 3, part).flat();
  }

  leaf() {
    const { chance } = this;
    return chance.pick([
      () => `p${this.attributes()}= ${this.value()}`,
      () => `a.k${this.attributes()} ${this.text()}`,
      () => `input${this.attributes()}`,
      () => `${chance.pick(['=', '!='])} ${this.value()}`,
      () => `| ${this.text()}`,
      () =>
        `- ${this.options.self ? 'self.v' : chance.pick(['var v', 'v', 'p'])} = ${this.value()}`,
      () => [
        '-',
        `  { const { name = ${this.value()} } = ${this.param('user')};`,
        '    name.length }',
      ],
      () => ['- var twice = (x) => x.length + 2', chance.pick(['script!= twice', "= twice('ab')"])],
      () => [`#{${this.param('tag')}}${this.attributes()} x`],
      () => ['script.', `  ${this.text()}`],
      () => ['// note', '//- gone', '<hr>', 'li: b x'],
      () => [':upper', '  text'],
      () => `include${chance.pick(['', ':upper'])} ${this.file(['p <é>'], '.txt')}`,
      () => this.call([]),
    ]);
  }

  call(block) {
    if (this.#mixins.length === 0) return ['br'];
    const name = this.chance.pick(this.#mixins);
    const callee = this.chance.oneIn(5) ? `#{'${name}'}` : name;
    return [`+${callee}(${this.value()}, 2)${this.attributes()}`, ...block];
  }

  block(depth) {
    const { chance } = this;
    const body = () => {
      const known = this.#mixins.length;
      const lines = indented(this.body(depth - 1));
      // A mixin exists only once its definition has run.
      this.#mixins.length = known;
      return lines;
    };
    const maybe = (make) => (chance.oneIn(2) ? make() : []);
    const otherwise = () => maybe(() => ['else', ...body()]);
    const list = () => this.param(chance.pick(['list', 'rows', 'user', 'list.slice(9)']));
    return chance.pick([
      () => [`div${this.attributes()}`, ...body()],
      () => [
        `if ${this.value()}`,
        ...body(),
        ...maybe(() => [`else if ${this.value()}`, ...body()]),
        ...otherwise(),
      ],
      () => [`unless ${this.value()}`, ...body(), ...otherwise()],
      () => [`- if (${this.value()})`, ...body(), '- else', ...body()],
      () => [`each item${chance.pick(['', ', size'])} in ${list()}`, ...body(), ...otherwise()],
      () => [`each item of ${this.param('list')}`, ...body()],
      () => ['- for (let i = 0; i < 2; i++)', ...body()],
      () => [`- var w${depth} = 0`, `while w${depth}++ < 2`, ...body()],
      () => [
        `case ${this.value()}`,
        ...indented(['when 1', `when ${this.name()}`, ...body(), 'default', ...body()]),
      ],
      () => [`include ${this.file(['section', ...body(), '  yield'])}`, ...maybe(body)],
      () => {
        const name = `m${this.#names++}`;
        const lines = [
          `mixin ${name}(p, ...rest)`,
          '  b&attributes(attributes)= rest',
          ...body(),
          '  block',
        ];
        this.#mixins.push(name);
        return [...lines, ...this.call(maybe(body))];
      },
    ]);
  }
}
