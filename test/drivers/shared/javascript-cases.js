// Seeded templates for the engines whose tags hold JavaScript, and a way to compare two renders.

export const PARTS = ['part1', 'part2'];
/** Some are params and some are not, so each is in turn a param, a `var`, a global or missing. */
const NAMES = ['name', 'count', 'list', 'user', 'none', 'extra', 'other'];
const TEXTS = [
  'a',
  ' b ',
  '\n',
  '\r\n',
  '  \n\t',
  '<p class="x">',
  "it's",
  '\\n',
  '`${',
  'é\u2028',
];

export function newParams() {
  return {
    name: '<A & "B\'>',
    count: 2,
    list: [1, '<i>', 3],
    user: { name: 'Ada', tags: ['x', 'y'], greet: (to) => `Hi ${to}` },
    none: null,
    twice: (value) => `${value}${value}`,
    bump() {
      if (this?.count !== undefined) this.count += 1;
      return 'bumped';
    },
  };
}

export function caseCount(usual) {
  return Number(process.env.DIFFERENTIAL_CASES ?? usual);
}

export class Generator {
  #state;
  #lastId = 0;
  /** Whether the case relies on what strict mode forbids. */
  isSloppy = false;

  /** `syntax` has `data`, `hasWith`, `canAwait`, `tag(kind, code, generator)` and `statements(generator, level)`. */
  constructor(seed, syntax) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1);
    this.syntax = syntax;
  }

  below(limit) {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) | 0;
    return (this.#state >>> 12) % limit;
  }

  pick(choices) {
    const choice = choices[this.below(choices.length)];
    return typeof choice === 'function' ? choice() : choice;
  }

  sources() {
    const names = ['page', ...PARTS];
    return Object.fromEntries(
      names.map((name, level) => [name, this.block({ level, depth: 0, known: [] })]),
    );
  }

  code(code) {
    return this.syntax.tag('code', code, this);
  }

  /** A name or a member that can be assigned. Most exist, so that most cases get to their end. */
  target({ known }) {
    const { data, hasWith } = this.syntax;
    const name = this.pick(this.below(6) ? NAMES.slice(0, 5) : NAMES);
    if (known.length > 0 && this.below(3) === 0) return this.pick(known);
    return this.below(hasWith ? 3 : 1) === 0 && this.below(40) ? `${data}.${name}` : name;
  }

  param(name) {
    return this.syntax.hasWith && this.below(3) ? name : `${this.syntax.data}.${name}`;
  }

  value(at, depth = 0) {
    const { data, hasWith, canAwait } = this.syntax;
    const target = () => this.target(at);
    if (depth > 2) return this.pick([target, '1', '"<s>"']);
    const value = () => this.value(at, depth + 1);
    const name = () => this.pick(NAMES);
    const user = () => this.param('user');
    return this.pick([
      target,
      target,
      target,
      () => this.pick(['0', 'null', 'undefined', 'true', "'name(x)'", '/a(b)/.source', '[]']),
      () => `typeof ${name()}`,
      (one = name()) => `(typeof ${one} === "undefined" ? "-" : ${one})`,
      () => `(${value()} ${this.pick(['+', '===', '<', '&&', '||', '??', ','])}\n${value()})`,
      () => `(${value()} ? ${value()} : !${value()})`,
      () => `\`[\${${value()}}]\``,
      () =>
        `${user()}${this.pick(['?.name', '?.tags?.[0]', '?.tags.length', '?.no?.deep.er', '?.no.x'])}`,
      () => `${user()}?.greet?.(${value()})`,
      () => `${this.param('twice')}${this.pick([() => `(${value()})`, '`t`', '?.(1)'])}`,
      () => `${this.param('bump')}()`,
      () =>
        `[${value()}, ...[${value()}]].map((${name()}) => ${this.value({ ...at, inFunction: true }, depth + 1)}).join()`,
      () =>
        `[0, 1].filter(function (${name()}) { return ${this.value({ ...at, inFunction: true }, depth + 1)} })`,
      () =>
        `JSON.stringify({ ${hasWith ? this.pick(NAMES.slice(0, 5)) : 'a: 1'}, [${value()}]: ${value()} })`,
      () => `Object.keys(${data})`,
      () => `("${name()}" in ${data})`,
      () => `${data}[${this.pick(['"name"', '"cou" + "nt"'])}]`,
      () => `new String(${value()}).length + Math.max(1, 2)`,
      () => `(${target()} ${this.pick(['=', '+=', '??=', '||='])} ${value()})`,
      () => `(${target()}++)`,
      () => `String((a) => a.b + ${name()})`,
      () => (canAwait && !at.inFunction ? `(await ${value()})` : value()),
      () => (canAwait && !at.inFunction ? `(await Promise.resolve(${value()}))` : value()),
    ]);
  }

  /** The arguments of an include, with its name first. */
  includeArguments(at, name) {
    const { data } = this.syntax;
    const entry = () => `${this.pick(NAMES)}: ${this.value(at, 2)}`;
    const given = this.pick([
      '',
      () => `, { ${entry()} }`,
      () => `, { ${entry()}, ${entry()} }`,
      () => `, { ...${data}, ${entry()} }`,
      () => `, Object.assign({}, { ${entry()} })`,
      `, ${data}`,
      ', null',
    ]);
    return `"${name}"${given}`;
  }

  block(at) {
    const inner = { ...at, depth: at.depth + 1, known: [...at.known] };
    const length = 1 + this.below(at.depth === 0 ? 6 : 3);
    return Array.from({ length }, () => this.statement(inner)).join('');
  }

  statement(at) {
    const { syntax } = this;
    const value = () => this.value(at);
    const print = () => syntax.tag(this.pick(['escaped', 'escaped', 'raw']), value(), this);
    if (at.depth > 2) return this.pick([print, () => this.pick(TEXTS)]);
    const id = `v${++this.#lastId}`;
    const name = this.pick(NAMES);
    const code = (text) => this.code(text);
    const around = (open, close, more) => code(open) + this.block({ ...at, ...more }) + code(close);
    const knowing = (...names) => ({ known: [...at.known, ...names] });
    const inFunction = (...names) => ({ ...knowing(...names), inFunction: true });
    return this.pick([
      print,
      print,
      print,
      print,
      () => this.pick(TEXTS),
      () => this.pick(TEXTS),
      () => around(`if (${value()}) {`, `} else if (${value()}) {`) + this.block(at) + code('}'),
      () => around(`for (var ${id} = 0, ${name}; ${id} < 2; ${id}++) {`, '}'),
      () =>
        around(
          `for (${this.pick(['var ', 'let ', ''])}${name} of [1, ${value()}]) {`,
          '}',
          knowing(name),
        ),
      () => around(`for (var ${name} in { k: 1 }) {`, '}', knowing(name)),
      () => around(`[1, 2].forEach(function (${name}, ${id}) {`, '})', inFunction(name, id)),
      () => around(`switch (${value()}) { case 2: break; default:`, '}'),
      () =>
        around('try {', `} catch (${id}) {`) +
        syntax.tag('escaped', `typeof ${id}`, this) +
        code('}'),
      () => around(`{ let ${name} = 5;`, '}', knowing(name)),
      () =>
        around(`function ${id}(${name} = 1) {`, '}', inFunction(name)) +
        syntax.tag('escaped', `${id}(${value()}) ?? ""`, this),
      () => code(`var ${name} = ${this.pick([value, `${name} || "default"`])}`),
      () =>
        code(
          `var { name: ${name} = 7, ...${id} } = { name: ${value()} }, [${this.pick(NAMES)}] = [8]`,
        ),
      () => code(`;({ ${name} = 9, b: ${this.target(at)} } = { b: ${value()} })`),
      () => code(`;${this.target(at)} = ${value()} // name(\n`),
      () => code(`delete ${syntax.data}.${name}`),
      () => code(`${id}: for (;;) { class A { ${name} = 1 }; break ${id} }`),
      () => this.sloppy(at, name, id),
      ...syntax.statements(this, at),
    ]);
  }

  sloppy(at, name, id) {
    if (this.below(4)) return '';
    this.isSloppy = true;
    const print = (value) => this.syntax.tag('escaped', value, this);
    return this.pick([
      () => print(`eval("typeof ${name}")`),
      () => this.code(`with ({ ${name}: 4 }) {`) + this.block(at) + this.code('}'),
      () => this.code(`if (true) { function ${id}() { return 6 } }`) + print(`${id}()`),
      () => print(`delete ${name}`),
    ]);
  }
}

/** What a render gives, or how it fails, and the globals that it has made. */
export async function outcomeOf(render) {
  let result;
  try {
    result = await render(newParams());
  } catch (thrown) {
    const { name, message } = thrown.cause ?? thrown;
    const isSyntax = /Syntax|Parser/.test(thrown.name) || /close tag/.test(message);
    result = {
      failure: isSyntax ? 'syntax' : name,
      missing: /\w+ is not defined$/.exec(message)?.[0],
    };
  }
  const globals = NAMES.filter((name) => name in globalThis);
  for (const name of globals) delete globalThis[name];
  return { result, globals };
}

/** The driver, with its code made as strict as it is in a built module. */
export function strictly(Driver) {
  return class extends Driver {
    constructor({ host, ...setup }) {
      const makeFunction = (names, body) => host.makeFunction(names, `"use strict";${body}`);
      super({ ...setup, host: { ...host, makeFunction } });
    }
  };
}
