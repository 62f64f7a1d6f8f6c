import { Chance } from '../../support/chance.js';

const words = (text) => text.trim().split(/\s+/);

const PATHS =
  words(`a b n zero yes no none gone list list[0] list[-1] list.first list.last list.size
  rows rows[1].name rows[n].tags rows.first.id user user.name user['name'] user[key] user.greet
  user.size a.size drop drop.title drop.other wrapped.inner day site later.value item item.name
  include.p p forloop.index forloop.last forloop.length tablerowloop.col count`);
const LITERALS = [
  ...words(
    `0 1 2 -1 2.5 true false nil empty blank (1..3) (1..n) 'a' 'name' 'id' ',' '&' "<i>" ''`,
  ),
  "' '",
  "'amp'",
];
const OPERATORS = words('== != < > <= >= contains and or');
const TEXTS = ['x', ' ', '\n', '<b>', '</b>', 'R&D', ',', ' a b ', '&amp;', '"', '7'];
const EXPRESSIONS = ["'x', 'x.id > 1'", "'x', 'x'", "'x', 'x == c'", "'x', 'x.size'"];
/** Its result is random, or depends on what is already escaped. */
const SPECIAL_FILTERS = words('sample escape escape_once xml_escape');
const COMMON_FILTERS = words(`append prepend replace split join strip upcase truncate default first
  slice remove strip_html newline_to_br raw loud twice size`);
const OPTIONS = [
  { jsTruthy: true },
  { strictVariables: true, lenientIf: true },
  { jekyllInclude: true, jekyllWhere: true },
  { trimTagRight: true, greedy: false },
  { orderedFilterParameters: true },
  { ownPropertyOnly: false },
  { groupedExpressions: true },
];

/** Makes a page with its partials and layouts, over all of Liquid's tags and filters. */
export class SiteMaker {
  /** Whether the site may have text that the driver knows to be HTML, and so does not escape again. */
  hasMarkup = false;
  sources = {};

  constructor(seed, liquidjs, waits) {
    this.chance = new Chance(seed);
    this.waits = waits;
    this.filters = Object.keys(liquidjs.filters).filter((name) => !SPECIAL_FILTERS.includes(name));
    this.echoesRaw = !String(liquidjs.EchoTag).includes('outputEscape');
    this.options = this.chance.oneIn(2) ? {} : { ...this.chance.pick(OPTIONS) };
    if (!('groupedExpressions' in liquidjs.defaultOptions)) delete this.options.groupedExpressions;
    this.mayMark = !this.chance.oneIn(3);
    this.sources.page = this.chance.oneIn(5) ? this.child(2) : this.body(3, false);
  }

  value() {
    const { chance } = this;
    if (this.options.groupedExpressions && chance.oneIn(12)) return `(${this.filtered()})`;
    return chance.pick(chance.pick([PATHS, PATHS, LITERALS, ['c', 'd', 'v', 'c', 'item', 'p']]));
  }

  filter() {
    const { chance } = this;
    const name = chance.pick(chance.pick([this.filters, COMMON_FILTERS]));
    if (name === 'raw' || name === 'newline_to_br') {
      if (!this.mayMark) return 'strip';
      this.hasMarkup = true;
    }
    if (this.waits && chance.oneIn(8)) return 'slowly';
    if (name.endsWith('_exp')) return `${name}: ${chance.pick(EXPRESSIONS)}`;
    const args = /^(ap|pre)pend$/.test(name)
      ? [this.value()]
      : chance.several(0, 2, () => this.value());
    return args.length > 0 ? `${name}: ${args.join(', ')}` : name;
  }

  filtered() {
    const { chance } = this;
    const escapes = this.mayMark && chance.oneIn(8);
    this.hasMarkup ||= escapes;
    const start = escapes ? `${chance.pick(['a', 'b'])} | escape` : this.value();
    return [start, ...chance.several(0, 3, () => this.filter())].join(' | ');
  }

  condition() {
    const { chance } = this;
    const rest = chance.several(0, 2, () => ` ${chance.pick(OPERATORS)} ${this.value()}`);
    return `${chance.oneIn(8) ? 'not ' : ''}${this.value()}${rest.join('')}`;
  }

  /** What a capture holds is compared exactly, so there nothing may be left to escape twice. */
  printed(isCaptured) {
    if (!isCaptured) return this.filtered();
    return this.chance.pick(['a', 'b', 'list', () => `${this.filtered()} | raw`]);
  }

  file(text) {
    const name = `f${Object.keys(this.sources).length}`;
    this.sources[name] = text;
    return this.options.jekyllInclude ? name : `'${name}'`;
  }

  /** A template that names a layout, which may name another. */
  child(depth) {
    const { chance } = this;
    const block = (name, more = '') =>
      `{% block ${name} %}${this.body(1, false)}${more}{% endblock %}`;
    const parent =
      depth > 1 && chance.oneIn(2)
        ? this.child(1)
        : `${this.body(1, false)}${block('one')}{% block %}{% endblock %}${block('two')}`;
    this.hasMarkup = true;
    const blocks = block(chance.pick(['one', 'two']), chance.pick(['', '{{ block.super }}']));
    return `{% layout ${this.file(parent)}, p: ${this.value()} %}${this.body(1, false)}${blocks}`;
  }

  body(depth, isCaptured) {
    return this.chance.several(1, 4, () => this.part(depth, isCaptured)).join('');
  }

  part(depth, isCaptured) {
    const { chance } = this;
    if (depth > 0 && chance.oneIn(2)) return this.block(depth, isCaptured);
    const dash = () => chance.pick(['', '', '', '-']);
    const output = () => `{{${dash()} ${this.printed(isCaptured)} ${dash()}}}`;
    const printing = (tag) => () => {
      // An older Liquid does not escape what these tags print.
      if (this.echoesRaw && isCaptured) return '';
      this.hasMarkup ||= this.echoesRaw;
      return tag();
    };
    return chance.pick([
      output,
      output,
      output,
      () => chance.pick(TEXTS),
      () => `{%${dash()} assign ${chance.pick(['v', 'd'])} = ${this.filtered()} ${dash()}%}`,
      () => `{% ${chance.pick(['increment', 'decrement'])} ${chance.pick(['count', 'other'])} %}`,
      printing(() => `{% echo ${this.printed(isCaptured)} %}`),
      printing(
        () => `{% liquid\n assign v = ${this.filtered()}\n echo ${this.printed(isCaptured)} %}`,
      ),
      printing(
        () => `{% cycle ${chance.pick(['', "'g': "])}a, ${isCaptured ? 1 : this.value()} %}`,
      ),
      () => `{% show of: ${this.value()} %}`,
      () => (isCaptured ? '' : `{{ '{{ x | upcase }}' | liquify: ${this.value()} }}`),
      () =>
        chance.pick([
          '{% raw %}{{ a }}{% endraw %}',
          '{% # note %}',
          '{% comment %}x{% endcomment %}',
        ]),
      () => (chance.oneIn(3) ? chance.pick(['{% break %}', '{% continue %}']) : ''),
    ]);
  }

  block(depth, isCaptured) {
    const { chance } = this;
    const body = () => this.body(depth - 1, isCaptured);
    const maybe = (make) => (chance.oneIn(2) ? make() : '');
    const otherwise = () => maybe(() => `{% else %}${body()}`);
    const list = () =>
      chance.pick(['list', 'rows', 'user', 'v', 'd', '(1..3)', () => this.value()]);
    const range = () =>
      chance.pick(['', '', ' limit: 2', ' offset: 1 reversed', ' offset: continue']);
    const capture = () => {
      if (!this.mayMark) return body();
      this.hasMarkup = true;
      return `{% capture ${chance.pick(['c', 'd'])} %}${this.body(depth - 1, true)}{% endcapture %}`;
    };
    const equals = this.options.jekyllInclude ? '=' : ': ';
    return chance.pick([
      capture,
      capture,
      () => {
        const more = maybe(() => `{% elsif ${this.condition()} %}${body()}`);
        return `{% if ${this.condition()} %}${body()}${more}${otherwise()}{% endif %}`;
      },
      () => `{% unless ${this.condition()} %}${body()}${otherwise()}{% endunless %}`,
      () => {
        const when = `{% when ${this.value()}, ${this.value()} %}${body()}`;
        return `{% case ${this.value()} %}${when}${otherwise()}{% endcase %}`;
      },
      () => `{% for item in ${list()}${range()} %}${body()}${otherwise()}{% endfor %}`,
      () => `{% tablerow item in ${list()} cols: 2 %}${body()}{% endtablerow %}`,
      () => `{% include ${this.file(body())} p${equals}${this.value()} %}`,
      () => {
        const given = chance.pick([
          `, c: ${this.value()}`,
          ' with c as p',
          ` for ${list()} as item`,
        ]);
        return `{% render ${this.file(body())}${given} %}`;
      },
      () => `{% around %}${body()}{% endaround %}`,
    ]);
  }
}
