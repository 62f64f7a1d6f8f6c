import { literalAt } from '../../../src/compiler/flat/dialect.js';
import type { Expression, Position, Statement } from '../../../src/compiler/tree.js';
import { type Source, TemplateSyntaxError } from '../../../src/core/driver-kit.js';
import { fallbackTable, type Options } from '../options.js';
import { applySteps, KEEP_EMPTY, knownSteps, type Step } from './chain.js';
import { Scanner, type Tag } from './scanner.js';
import type { Syntax } from './syntax.js';
import type { TemplateTree, Variable } from './tree.js';

interface Rules {
  readonly syntax: Syntax;
  readonly options: Options & { readonly embedTagName: readonly string[] };
  readonly helpers: object;
  readonly escape: 'html' | 'none';
}

const ARGUMENT = /\s*(?:'([^']*)'|"([^"]*)"|([^\s,'"]+))\s*(?:,|$)/y;

function variableAt(at: Position, name: string, written: string, { syntax }: Rules): Variable {
  return { kind: 'name', at, name, path: syntax.pathOf(name), written };
}

function embedArguments(list: string, { at, written }: Variable, rules: Rules): Expression[] {
  const args: Expression[] = [];
  const text = list.trim();
  for (ARGUMENT.lastIndex = 0; ARGUMENT.lastIndex < text.length; ) {
    const match = ARGUMENT.exec(text);
    if (!match) {
      const reason = 'Expected quoted texts, numbers or names, with commas between them';
      throw new TemplateSyntaxError(`${reason}, as the arguments of an embed`, { place: at });
    }
    const [, single, double, bare] = match;
    if (bare === undefined) args.push(literalAt(at, single ?? double ?? ''));
    else if (/^-?\d+(?:\.\d+)?$/.test(bare)) args.push(literalAt(at, Number(bare)));
    else args.push(variableAt(at, bare, written, rules));
  }
  return args;
}

function print(first: Expression, steps: readonly Step[], rules: Rules): Statement {
  const value = applySteps(first, steps, rules.escape === 'html');
  const trusted = value.kind === 'operation' && value.operator === 'safe' && value.operands[0];
  const { at } = first;
  return { kind: 'print', at, value: trusted || value, escape: trusted ? 'none' : rules.escape };
}

function whenUnassigned(variable: Variable, steps: readonly Step[], rules: Rules): Statement[] {
  const { at, written } = variable;
  if (fallbackTable(rules.options)) {
    return [print({ kind: 'dtemplate-fallback', at, variable }, steps, rules)];
  }
  return rules.options.keep_unassigned ? [{ kind: 'text', at, text: written }] : [];
}

function placeholder(
  tag: Tag,
  source: Source,
  rules: Rules,
  skipped: Map<string, Position>,
): Statement {
  const { options, helpers, syntax } = rules;
  const at = { source, offset: tag.start };
  const variable = variableAt(at, tag.name, source.text.slice(tag.start, tag.end), rules);
  const uses = tag.encoders ? syntax.encodersOf(tag.encoders) : [];
  const embed = options.embedTagName.includes(uses[0]?.name ?? '') ? uses.shift() : undefined;
  const format = tag.format ? [{ name: 'printf', parameter: tag.format, isUsers: false }] : [];
  const steps = [...knownSteps(uses, { encoders: options.encoders, helpers }), ...format];
  const known = new Set(steps.map(({ name }) => name));
  for (const { name } of uses) if (name !== '' && !known.has(name)) skipped.set(name, at);
  if (embed) {
    const args = embedArguments(embed.parameter ?? '', variable, rules);
    return print({ kind: 'embed', at, component: literalAt(at, tag.name), args }, steps, rules);
  }
  const assigned = print(variable, steps, rules);
  const otherwise = whenUnassigned(variable, options.NOTASSIGNED_MODE ? steps : format, rules);
  const keepsEmpty = steps.every(({ name, isUsers }) => !isUsers && KEEP_EMPTY.includes(name));
  if (keepsEmpty && otherwise.length === 0) return assigned;
  const test: Expression = { kind: 'dtemplate-assigned', at, variable };
  return { kind: 'if', at, branches: [{ at, test, body: [assigned] }], otherwise };
}

export function parseTemplate(source: Source, rules: Rules): TemplateTree {
  const skipped = new Map<string, Position>();
  const body: Statement[] = [];
  let offset = 0;
  const addText = (end: number): void => {
    const text = source.text.slice(offset, end);
    if (text !== '') body.push({ kind: 'text', at: { source, offset }, text });
  };
  for (const tag of new Scanner(source.text, rules.syntax).tags()) {
    // The first sign of `$$` stays with the text before it.
    addText(tag.name === '' ? tag.start + 1 : tag.start);
    if (tag.name !== '') body.push(placeholder(tag, source, rules, skipped));
    offset = tag.end;
  }
  addText(source.text.length);
  return { source, body, skipped };
}
