import type { RuntimeFunction } from '../../../src/compiler/generator/dialect.js';
import type { Generator } from '../../../src/compiler/generator/generator.js';
import type { Flow, Switch, Throw, Try, Unsupported } from '../parser/nodes.js';
import {
  enterCatch,
  ROUNDS_PER_ERROR,
  raise,
  thrownError,
  withOutput,
} from '../runtime/render/failures.js';
import type { Unit } from './unit.js';

export function emitSwitch(node: Switch, code: Generator, unit: Unit): void {
  const value = code.newName('value');
  const matches = code.dialect.operators?.case as RuntimeFunction;
  code.mark(node.at);
  code.line(`const ${value} = ${code.expression(node.value)};`);
  unit.labelled(code, false, (label) => {
    code.block('', () => {
      for (const { at, match, body } of node.cases) {
        code.mark(at);
        const test = code.call(matches, value, `data.current(${code.expression(match)})`);
        code.block(`if (${test})`, () => {
          code.branch(at, 'true');
          code.statements(body);
          code.line(`break ${label};`);
        });
        code.branch(at, 'false');
      }
      code.statements(node.otherwise);
    });
  });
}

function emitCatches({ catches }: Try, failure: string, code: Generator): void {
  const handler = code.newName('handler');
  const types = catches.map(({ type }) => type);
  code.line(`const ${handler} = state.catch(${failure}, ${code.bind(types, 'types')});`);
  for (const { type, body, at } of catches) {
    code.block(`if (${failure} && ${handler} === ${code.literal(type)})`, () => {
      code.branch(at, 'caught');
      code.line(`${failure} = undefined;`);
      code.statements(body);
    });
  }
}

export function emitTry(node: Try, code: Generator, unit: Unit): void {
  const output = unit.buffered(code, () => {
    const failure = code.newName('failure');
    code.line(`let ${failure};`);
    code.block('try', () => code.statements(node.body));
    code.block('catch (thrown)', () => {
      code.line(`${failure} = locate(thrown, at);`);
      code.line(`out = ${code.call(enterCatch, failure, 'out')};`);
      emitCatches(node, failure, code);
    });
    code.statements(node.final);
    code.line(`if (${failure}) throw ${code.call(withOutput, failure, 'out')};`);
  });
  code.append(output);
}

/** The error takes the output so far with it, for whatever catches it. */
function emitRaise(error: string, code: Generator): void {
  code.line(`data.countRounds(${ROUNDS_PER_ERROR});`);
  code.line(`held = ${code.call(withOutput, error, 'out')};`);
  code.line("out = '';");
  code.line('throw held;');
}

export function emitThrow({ type, info, at }: Throw, code: Generator): void {
  code.mark(at);
  const args = (info ? [type, info] : [type]).map((node) => code.expression(node));
  emitRaise(code.call(thrownError, ...args), code);
}

export function emitFlow({ directive, at }: Flow, code: Generator, unit: Unit): void {
  const { exit } = unit;
  if (directive === 'CLEAR') code.line("out = '';");
  else if (directive === 'NEXT' || directive === 'LAST') {
    code.line(`${directive === 'NEXT' && exit?.isLoop ? 'continue' : 'break'} ${exit?.label};`);
  } else if (directive === 'RETURN' && unit.canReturn) code.line('return out;');
  else {
    code.mark(at);
    emitRaise(code.call(raise, code.literal(directive.toLowerCase()), "''"), code);
  }
}

export function emitUnsupported({ directive, at }: Unsupported, code: Generator): void {
  const type = code.literal(directive === 'VIEW' ? 'view' : 'perl');
  code.mark(at);
  code.line(`throw ${code.call(raise, type, code.literal(`${directive} is not supported`))};`);
}
