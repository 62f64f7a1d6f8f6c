import type { Call, Expression, If, Print, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import { safe } from '../../../src/core/driver-kit.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { PortableDialect } from '../../../src/migrate/portable/dialect.js';
import {
  type Helper,
  NoEquivalent,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { called } from '../../../src/migrate/portable/functions.js';
import { Lowering } from '../../../src/migrate/portable/lowering.js';
import { printEscaped } from '../../../src/perl/printers.js';
import type DTemplateDriver from '../driver.js';
import { KEEP_EMPTY } from '../parser/chain.js';
import type { IsAssigned, Variable } from '../parser/tree.js';
import { escapeRest } from '../runtime/encoders.js';
import {
  equals,
  forHtml,
  forHtmlLines,
  forUrl,
  ifSo,
  inLowerCase,
  inUpperCase,
  isAssigned,
  pathValue,
  printf,
  printfHtml,
  valueAt,
  withDefaults,
} from './functions.js';
import { Tables } from './tables.js';

const { call, commonHelpers, literal } = build;
const { url } = import.meta;

const HELPERS = {
  called: build.helperFrom(url, called, { role: 'same' }),
  isAssigned: build.helperFrom(url, isAssigned, { role: 'test' }),
  valueAt: build.helperFrom(url, valueAt, { role: 'path' }),
  pathValue: build.helperFrom(url, pathValue, { role: 'path' }),
  withDefaults: build.helperFrom(url, withDefaults, { role: 'same' }),
  escaped: build.helperFrom(url, printEscaped, { name: 'escapeUnlessSafe' }),
};

const OPERATORS: Readonly<Record<string, Helper>> = {
  h: build.helperFrom(url, forHtml),
  ha: build.helperFrom(url, forHtmlLines),
  u: build.helperFrom(url, forUrl),
  uc: build.helperFrom(url, inUpperCase),
  lc: build.helperFrom(url, inLowerCase),
  eq: build.helperFrom(url, equals),
  if: build.helperFrom(url, ifSo),
  printf: build.helperFrom(url, printf),
  printfAsHtml: build.helperFrom(url, printfHtml),
  escapeRest: build.helperFrom(url, escapeRest),
  safe: build.helperFrom(url, safe, { name: 'trusted' }),
};

const MAKE_HTML = ['printfAsHtml', 'escapeRest', 'safe'];

const NOTES = {
  functions:
    'A param that is a function is now called without arguments. One that takes any is an error',
  tables: 'The values of parsehash are written into the template, as they are now',
};

/** Whether the helpers of a placeholder give nothing for a missing value, without being asked. */
function skipsMissing(node: Expression): boolean {
  const inner = node.kind === 'operation' ? node.operands[0] : undefined;
  if (node.kind !== 'operation' || !inner) return false;
  const keepsEmpty = KEEP_EMPTY.includes(node.operator) || node.operator === 'safe';
  return inner.kind === 'name' || (keepsEmpty && skipsMissing(inner));
}

class PlaceholderLowering extends Lowering {
  readonly tables: Tables;

  constructor(private readonly driver: DTemplateDriver) {
    super();
    this.tables = new Tables(driver.options, driver.type);
  }

  protected override step(node: Statement): Step | Step[] {
    const body = node.kind === 'if' ? this.withoutTest(node) : undefined;
    return body ? this.steps(body) : super.step(node);
  }

  protected override print(node: Print): Step | Step[] {
    if (node.value.kind !== 'operation') return super.print(node);
    const value = this.value(node.value);
    let makesHtml = false;
    walk<Expression>(node.value, (part) => {
      makesHtml ||= part.kind === 'operation' && MAKE_HTML.includes(part.operator);
    });
    const isEscaped = node.escape === 'html';
    if (isEscaped && makesHtml) return build.print(node.at, call(HELPERS.escaped, value), false);
    const text = node.value.operator === 'if' ? call(commonHelpers.asText, value) : value;
    return build.print(node.at, text, isEscaped);
  }

  protected override test(node: Expression): Value {
    return call(HELPERS.isAssigned, this.variable((node as IsAssigned).variable));
  }

  protected override value(node: Expression): Value {
    switch (node.kind) {
      case 'name':
        return this.variable(node as Variable);
      case 'dtemplate-fallback':
        return this.tables.valueAt([''], node.variable) ?? literal(null);
      case 'call':
        return this.usersEncoder(node);
      case 'embed': {
        const args = node.args.map((argument) => this.resolved(argument));
        return { kind: 'embed', component: this.value(node.component), args };
      }
      default:
        return super.value(node);
    }
  }

  protected override operator(name: string): Helper {
    return OPERATORS[name] ?? super.operator(name);
  }

  /** What is left of a placeholder where its name need not be tested. */
  private withoutTest({ branches: [branch], otherwise }: If): readonly Statement[] | undefined {
    if (!branch) return undefined;
    const { variable } = branch.test as IsAssigned;
    const isAlwaysAssigned = this.tables.valueAt([variable.name], variable) !== undefined;
    const isNeedless = otherwise.length === 0 && skipsMissing((branch.body[0] as Print).value);
    return isAlwaysAssigned || isNeedless ? branch.body : undefined;
  }

  private variable(node: Variable): Value {
    const { name, path } = node;
    if (path[0] === name) {
      const shared = this.tables.valueAt(path, node);
      return shared ? call(commonHelpers.orOuter, build.param(name), shared) : build.param(name);
    }
    const entries = this.tables.entriesFor(node);
    const params: Value = { kind: 'params' };
    const all =
      entries.length > 0 ? call(HELPERS.withDefaults, params, { kind: 'hash', entries }) : params;
    const dotted = path.join('.');
    if (name === dotted) return call(HELPERS.valueAt, all, literal(dotted));
    const flat = call(commonHelpers.fieldOf, all, literal(name));
    return call(commonHelpers.orOuter, call(HELPERS.pathValue, all, literal(dotted)), flat);
  }

  private resolved(node: Expression): Value {
    return node.kind === 'name' ? call(HELPERS.called, this.value(node)) : this.value(node);
  }

  private usersEncoder({ name, args }: Call): Value {
    const { options, helpers, type } = this.driver;
    const encoder = Object.hasOwn(options.encoders, name) ? options.encoders[name] : undefined;
    if (encoder && encoder.length > 2) {
      throw new NoEquivalent(`The encoder "${name}" takes the template. Pass it what it needs`);
    }
    const helper = encoder
      ? build.applicationHelper(name, encoder, ['drivers', type, 'encoders', name])
      : build.applicationHelper(name, helpers[name]);
    return call(helper, ...args.map((argument) => this.resolved(argument)));
  }
}

export default {
  lower(driver, source) {
    const tree = driver.parse(source);
    const lowering = new PlaceholderLowering(driver);
    const { body } = lowering.template(tree);
    const notes = [...tree.skipped].map(([name, at]) => ({
      at,
      text: `Left the encoder "${name}" out, as the config does not have it`,
    }));
    const at = tree.body.find(({ kind }) => kind !== 'text')?.at;
    if (at) notes.push({ at, text: NOTES.functions });
    if (at && lowering.tables.isUsed) notes.push({ at, text: NOTES.tables });
    return { body, notes };
  },
} satisfies PortableDialect<DTemplateDriver>;
