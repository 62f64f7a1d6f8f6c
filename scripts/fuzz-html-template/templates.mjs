import { expression } from './expressions.mjs';

const VARIABLES = ['a', 'b', 'c1', 'Title'];
const ODD_NAMES = ['x-y', 'constructor', 'é', '__proto__', 'a/b'];
const LOOPS = ['rows', 'kids'];
const LOOP_VARIABLES = 'first last inner outer odd even counter index'
  .split(' ')
  .map((name) => `__${name}__`);
const PATHS = ['u.n', 'u.m', 'u.h.n', 'u.N', 'u.list', 'v.n', 'this.n', 'this.h.m', 'it.n'];
const PATH_LOOPS = ['u.list', 'u.list:it', 'v.list', 'this.list', 'it.list', 'u.h', 'u.n'];
const TEXTS = ['x', ' ', '\n', '<b>', '<', '>', 'é', '"\\', '<!-- c -->', '%a%', '5%', '\r\n'];
const SCRAPS = [' ', ' ', '=', '"', "'", 'a', 'NAME=', 'DEFAULT=', 'ESCAPE=', 'js', '1', '--', '/'];

/** Writes a random template, and the files that it includes. */
export class TemplateWriter {
  files = {};
  #includeCount = 0;

  constructor(random, type) {
    this.random = random;
    this.hasExpressions = type.endsWith('expr');
    this.hasPaths = type.endsWith('dot');
  }

  body(depth) {
    const part = () => this.part(depth);
    return part() + this.random.some(3, part).join('');
  }

  part(depth) {
    const { random } = this;
    if (random.chance(0.02))
      return `<TMPL_VAR ${random.some(6, () => random.pick(SCRAPS)).join('')}>`;
    const leaves = [() => random.pick(TEXTS), () => this.variable(), () => this.variable()];
    const blocks = [this.condition, this.condition, this.loop, this.loop, this.loop, this.include];
    if (depth === 0 || random.chance(0.55)) return random.pick(leaves)();
    return random.pick(blocks).call(this, depth - 1);
  }

  tag(keyword, ...attributes) {
    const { random } = this;
    const inside = [random.anyCase(keyword.replace(/\w+/, 'tmpl_$&'), 0.7), ...attributes].join(
      ' ',
    );
    return random.chance(0.15) ? `<!-- ${inside} -->` : `<${inside}>`;
  }

  attribute(key, value) {
    const quote = this.random.pick(['', '"', "'"]);
    return `${this.random.anyCase(key)}${this.random.pick(['=', '=', ' = '])}${quote}${value}${quote}`;
  }

  name(name) {
    return this.random.chance(0.5) ? name : this.attribute('name', name);
  }

  subject() {
    const { random } = this;
    if (this.hasExpressions && random.chance(0.7)) {
      return `EXPR="${expression(random, [...VARIABLES, '__counter__'])}"`;
    }
    if (this.hasPaths && random.chance(0.6)) return this.name(random.pick(PATHS));
    const names = random.pick([VARIABLES, VARIABLES, VARIABLES, LOOP_VARIABLES, ODD_NAMES]);
    return this.name(random.anyCase(random.pick(names), 0.1));
  }

  variable() {
    const { random } = this;
    const attributes = [this.subject()];
    const add = (text) => attributes[random.pick(['push', 'unshift'])](text);
    const hasExpression = attributes[0].startsWith('EXPR');
    if (random.chance(0.3))
      add(this.attribute('escape', random.pick(['html', 'JS', '0', '1', 'none'])));
    if (!hasExpression && random.chance(0.2))
      add(this.attribute('default', random.pick(['d&', '0'])));
    return this.tag('var', ...attributes);
  }

  condition(depth) {
    const { random } = this;
    const keyword = random.pick(['if', 'unless']);
    const subject = random.chance(0.15) ? this.name(random.pick(LOOPS)) : this.subject();
    const otherwise = random.chance(0.5) ? this.tag('else') + this.body(depth) : '';
    const start = this.tag(keyword, subject) + this.body(depth);
    const end = otherwise + this.tag(`/${keyword}`);
    return start + (random.chance(0.05) ? this.file(end) : end);
  }

  loop(depth) {
    const { random } = this;
    const name = random.pick(this.hasPaths && random.chance(0.7) ? PATH_LOOPS : LOOPS);
    const item = name.includes('.') ? this.tag('var', `${name.split(':')[1] ?? 'this'}.m`) : '';
    return this.tag('loop', this.name(name)) + item + this.body(depth) + this.tag('/loop');
  }

  include(depth) {
    return this.file(this.body(depth));
  }

  file(text) {
    const name = `part${++this.#includeCount}.tmpl`;
    this.files[name] = text;
    // Perl finds the end of an included file by counting newlines.
    return `${this.tag('include', this.name(name))}\n\n`;
  }
}
