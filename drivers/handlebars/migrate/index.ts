import type Handlebars from 'handlebars';
import type { Position } from '../../../src/compiler/tree.js';
import type { CompileContext, Driver, Source } from '../../../src/core/driver-kit.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { PortableDialect } from '../../../src/migrate/portable/dialect.js';
import {
  type Entry,
  type IncludeStep,
  NoEquivalent,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { mayLoseIndentation } from '../../../src/migrate/portable/indentation.js';
import { itemName, stepsOrManual } from '../../../src/migrate/portable/lowering.js';
import { asBlock, indented, isContext, isPresent, valuesOf } from './functions.js';
import {
  type Context,
  KEEPS_CONTEXT,
  keyOfItem,
  simpleNameOf,
  Values,
  valueAbove,
} from './values.js';

const { call, commonHelpers, helperFrom } = build;
const { url } = import.meta;
const IS_PRESENT = helperFrom(url, isPresent, { role: 'truth', plain: 'presence' });
const IS_CONTEXT = helperFrom(url, isContext, { role: 'truth' });
const VALUES_OF = helperFrom(url, valuesOf, { role: 'list' });
const AS_BLOCK = helperFrom(url, asBlock, { role: 'list' });
const INDENTED = helperFrom(url, indented);

const BLOCKS = ['if', 'unless', 'with', 'each'];
const BUILT_IN = [...BLOCKS, 'lookup', 'embed'];

function inside(outer: Context, value: Value, names: string[] = [], ...more: Value[]): Context {
  const given = [value, ...more];
  const own = names.map((name, index): [string, Value] => [
    name,
    given[index] ?? build.literal(null),
  ]);
  // `{{#with this}}` changes nothing that `../` can see.
  if (value === outer.value)
    return { ...outer, blockParams: new Map([...outer.blockParams, ...own]) };
  return { value, outer, blockParams: new Map([...outer.blockParams, ...own]), loops: outer.loops };
}

/** Lowers one file. `open` are the files that it is being included from. */
class FileLowering {
  private readonly values: Values;
  private readonly lineStarts: number[];

  constructor(
    private readonly driver: Driver,
    private readonly includes: CompileContext,
    private readonly source: Source,
    private readonly open: readonly (string | undefined)[] = [],
  ) {
    this.values = new Values(driver);
    const lineEnds = [...source.text.matchAll(/\r\n?|\n/g)];
    this.lineStarts = [0, ...lineEnds.map((end) => end.index + end[0].length)];
  }

  lower(context: Context): Step[] {
    return this.steps(this.parse(), context);
  }

  /** For a file that includes itself, and so cannot be written out: every name that it may read. */
  bindingsIn(context: Context): Entry[] {
    const names = new Set<string>();
    const refuse = (): never => {
      throw new NoEquivalent(
        'This partial includes itself, and reads "@root" or other partials. Give the include its params by hand',
      );
    };
    JSON.stringify(this.parse(), (key, node) => {
      if (
        node?.type === 'PartialStatement' &&
        this.includes.readIfExists(node.name.original, this.source)?.file !== this.source.file
      )
        refuse();
      if (node?.type === 'PathExpression' && node.data && node.parts[0] === 'root') refuse();
      if (node?.type === 'PathExpression' && !node.data && key !== 'name') names.add(node.parts[0]);
      return node;
    });
    const isParam = (name: string): boolean =>
      name !== undefined && !BUILT_IN.includes(name) && !this.driver.helpers[name];
    return [...names]
      .filter(isParam)
      .map((name) => ({ name, value: valueAbove(context, 0, [name]) }));
  }

  private parse(): hbs.AST.Program {
    const engine = this.driver.host.loadPackage<typeof Handlebars>('handlebars', 'Migration');
    const { ignoreStandalone } = this.driver.native;
    const options = { ignoreStandalone: Boolean(ignoreStandalone) };
    return engine.parse(this.source.text, options);
  }

  private steps(program: hbs.AST.Program | undefined, context: Context): Step[] {
    return (program?.body ?? []).flatMap((node) => {
      const { line, column } = node.loc.start;
      const at = { source: this.source, offset: (this.lineStarts[line - 1] ?? 0) + column };
      return stepsOrManual(at, () => this.step(node, at, context));
    });
  }

  private step(node: hbs.AST.Statement, at: Position, context: Context): Step | Step[] {
    switch (node.type) {
      case 'ContentStatement':
        return build.text(at, (node as hbs.AST.ContentStatement).value);
      case 'CommentStatement':
        return { kind: 'comment', at, text: (node as hbs.AST.CommentStatement).value };
      case 'MustacheStatement':
        return this.print(node as hbs.AST.MustacheStatement, at, context);
      case 'BlockStatement':
        return this.block(node as hbs.AST.BlockStatement, at, context);
      case 'PartialStatement':
        return this.partial(node as hbs.AST.PartialStatement, at, context);
      default:
        throw new NoEquivalent(
          'Partial blocks and inline partials have no equivalent. Use a layout, or a partial in a file',
        );
    }
  }

  private print(node: hbs.AST.MustacheStatement, at: Position, context: Context): Step {
    const value = this.values.invoked(node, context);
    if (value.kind === 'embed') return build.print(at, value, false);
    const escapes = !(this.driver.native.noEscape ?? this.driver.escape === 'none');
    return build.print(at, call(commonHelpers.asString, value), node.escaped && escapes);
  }

  private block(node: hbs.AST.BlockStatement, at: Position, context: Context): Step | Step[] {
    const name = simpleNameOf(node.path) ?? '';
    const [subject] = node.params;
    const isBuiltIn = BLOCKS.includes(name) && !node.hash;
    if (this.driver.helpers[name] || (subject && !isBuiltIn)) {
      const advice = `The block helper "${name}" has no equivalent. Rewrite it as a condition, a loop or a component`;
      const [original] = /^.*?\}\}+/s.exec(at.source.text.slice(at.offset)) ?? [''];
      const body = this.steps(node.program, context);
      return [
        { kind: 'manual', at, advice, original },
        build.when(at, build.literal(true), body, this.steps(node.inverse, context)),
      ];
    }
    const value = this.values.of(subject ?? node.path, context);
    const otherwise = this.steps(node.inverse, context);
    if (!subject || name === 'each') return this.loop(node, at, context, value, otherwise);
    const isWith = name === 'with';
    const test = call(isWith ? IS_CONTEXT : IS_PRESENT, value);
    const inner = isWith ? inside(context, value, node.program.blockParams) : context;
    const own = {
      at,
      test: name === 'unless' ? build.not(test) : test,
      body: this.steps(node.program, inner),
    };
    const [chained] = otherwise;
    if (otherwise.length > 1 || chained?.kind !== 'if')
      return { kind: 'if', at, cases: [own], otherwise };
    return { ...chained, at, cases: [own, ...chained.cases] };
  }

  private loop(
    node: hbs.AST.BlockStatement,
    at: Position,
    context: Context,
    over: Value,
    otherwise: Step[],
  ): Step {
    const subject = (node.params[0] ?? node.path) as hbs.AST.PathExpression;
    const list =
      node.params.length > 0 ? call(VALUES_OF, over) : call(AS_BLOCK, over, context.value);
    const names = node.program?.blockParams;
    const item = { hint: names?.[0] ?? itemName(subject.original ?? '') };
    const loops = [...context.loops, { item, over }];
    const key = keyOfItem(item, over);
    const keeps = { at, test: node.params.length > 0 ? undefined : call(KEEPS_CONTEXT, over) };
    const inner = { ...inside(context, build.local(item), names, key), loops, keeps };
    const each: Step = { kind: 'each', at, list, item, body: this.steps(node.program, inner) };
    return otherwise.length > 0 ? build.when(at, call(IS_PRESENT, list), [each], otherwise) : each;
  }

  private partial(node: hbs.AST.PartialStatement, at: Position, context: Context): Step | Step[] {
    const name = node.name.type === 'SubExpression' ? undefined : node.name.original;
    const source = name === undefined ? undefined : this.includes.readIfExists(name, this.source);
    if (!source)
      throw new NoEquivalent(
        'This partial is not a file that can be found now. Include it by hand',
      );
    const open = [...this.open, this.source.file];
    const [given] = node.params;
    const named = this.values
      .entries(node.hash, context)
      .map((one): [string, Value] => [one.name, one.value]);
    const file = new FileLowering(this.driver, this.includes, source, open);
    const inner: Context = {
      value: given ? this.values.of(given, context) : context.value,
      named: new Map([...((!given && context.named) || []), ...named]),
      blockParams: new Map(),
      loops: context.loops,
    };
    const include: IncludeStep = open.includes(source.file)
      ? { kind: 'include', at, source, bindings: file.bindingsIn(inner) }
      : { kind: 'include', at, source, bindings: [], body: file.lower(inner) };
    if (!node.indent) return include;
    if (this.driver.native.preventIndent) return [build.text(at, node.indent), include];
    if (mayLoseIndentation(include, this.driver.escape)) return { ...include, wasIndented: true };
    const binding = { hint: 'partial' };
    const text = call(INDENTED, build.local(binding), build.literal(node.indent));
    return [{ kind: 'capture', at, binding, body: [include] }, build.print(at, text, false)];
  }
}

export default {
  onlyReads: true,
  lower(driver, source, includes) {
    const top: Context = { value: { kind: 'params' }, blockParams: new Map(), loops: [] };
    return { body: new FileLowering(driver, includes, source).lower(top) };
  },
} satisfies PortableDialect;
