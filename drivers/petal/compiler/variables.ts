import type { ExpressionEmitters, LoopRules } from '../../../src/compiler/generator/dialect.js';
import { listOf } from '../../../src/compiler/generator/expressions.js';
import type { Generator, LoopFrame } from '../../../src/compiler/generator/generator.js';
import type { Expression, Loop } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import { isBuiltInHelper } from '../../../src/core/driver-kit.js';
import { isDefined } from '../../../src/migrate/portable/functions.js';
import { toText } from '../../../src/perl/values.js';
import type { Syntax } from '../parser/tree.js';
import { OLD_ROUND_NAMES, type Scope } from '../runtime/scope.js';
import { describeRound, itemsToRepeat, lenientStep, reached, step } from '../runtime/values.js';

/** The kinds that change variables, or read them by names that the compiler cannot see. */
const NEEDS_SCOPE = new Set([
  'assign',
  'petalSet',
  'petalLookup',
  'petalModifier',
  'petalTranslated',
  'petalSlot',
  'petalUse',
]);

/** Loops whose rounds get no scope: their variables are those of the generated code. */
const plainLoops = new WeakSet<Loop>();

function isPlain(loop: Loop): boolean {
  let needsScope = false;
  walk(loop.body, ({ kind }) => {
    needsScope ||= NEEDS_SCOPE.has(kind);
  });
  return !needsScope;
}

function emitRound(
  { node, item, index, length }: LoopFrame,
  code: Generator,
  body: () => void,
): void {
  const outer = code.scope;
  const enclosing = code.loops.at(-2)?.node;
  if ((enclosing && plainLoops.has(enclosing)) || isPlain(node)) {
    plainLoops.add(node);
  } else {
    code.scope = code.newName('scope');
    const round = [code.literal(node.variable), item, index, length].join(', ');
    code.line(`const ${code.scope} = ${outer}.forRound(${round});`);
  }
  body();
  code.scope = outer;
}

export const loopRules: LoopRules = {
  items: (node, code) => code.call(itemsToRepeat, code.expression(node.list)),
  round: emitRound,
};

function variableOf(name: string, code: Generator): string {
  for (const { node, item, index, length } of code.loops.toReversed()) {
    if (!plainLoops.has(node)) break;
    if (name === node.variable) return item;
    if (name === 'repeat') return code.call(describeRound, index, length);
    const key = OLD_ROUND_NAMES.get(name);
    if (key) return `${code.call(describeRound, index, length)}.${key}`;
  }
  return `${code.scope}.get(${code.literal(name)})`;
}

function lookUp(scope: Scope, key: unknown): unknown {
  const name = toText(key);
  return reached(scope.get(name), name);
}

export function assignmentOf(node: { name: string; value: Expression }, code: Generator): string {
  return `${code.scope}.set(${code.literal(node.name)}, ${code.expression(node.value)})`;
}

/** Any variable may turn out to be a helper after a build, so there the code must not tell. */
function emittersForBuild(helpers: Syntax['helpers']): ExpressionEmitters {
  const read = (name: string, code: Generator): string => {
    const helper = helpers[name];
    const orHelper = (value: unknown): unknown => {
      const own = reached(value, name);
      return !helper || isBuiltInHelper(helper) || isDefined(own) ? own : reached(helper, name, []);
    };
    return `${code.bind(orHelper, 'variable', `variable ${name}`)}(${variableOf(name, code)})`;
  };
  return {
    name: ({ name }, code) => read(name, code),
    // The parser makes one only of a variable and the helper of its name.
    conditional: ({ whenTrue }, code) => code.expression(whenTrue),
    call({ name, args }, code) {
      const helper = helpers[name];
      const call = (value: unknown, given: unknown[]): unknown =>
        reached(isBuiltInHelper(helper) ? (value ?? helper) : (helper ?? value), name, given);
      return `${code.bindHelper(name, call)}(${variableOf(name, code)}, ${listOf(args, code)})`;
    },
  };
}

export function variableEmitters({ options, helpers, host }: Syntax): ExpressionEmitters {
  const takeStep = options.error_on_undef_var ? step : lenientStep;
  return {
    name: ({ name }, code) => code.call(reached, variableOf(name, code), code.literal(name)),
    call({ name, args }, code) {
      const helper = helpers[name] && code.bind(helpers[name], 'helper');
      let callee = helper ?? variableOf(name, code);
      if (isBuiltInHelper(helpers[name])) callee = `${variableOf(name, code)} ?? ${helper}`;
      return code.call(reached, callee, code.literal(name), listOf(args, code));
    },
    member({ object, key, args }, code) {
      const given = args ? [listOf(args, code)] : [];
      return code.call(takeStep, code.expression(object), code.expression(key), ...given);
    },
    petalLookup: ({ name }, code) => code.call(lookUp, code.scope, code.expression(name)),
    petalSet: (node, code) => `(${assignmentOf(node, code)}, '')`,
    ...(host.build && emittersForBuild(helpers)),
  };
}
