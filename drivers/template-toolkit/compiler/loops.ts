import type { LoopRules } from '../../../src/compiler/generator/dialect.js';
import type { Generator } from '../../../src/compiler/generator/generator.js';
import { emitSizeCheck } from '../../../src/compiler/generator/loops.js';
import type { Loop } from '../../../src/compiler/tree.js';
import type { While } from '../parser/nodes.js';
import { raise } from '../runtime/render/failures.js';
import type { Unit } from './unit.js';

const MOST_ROUNDS = 998;

export function foreachRules(unit: Unit): LoopRules {
  const iterators = new Map<Loop, string>();
  return {
    items(node, code) {
      const iterator = code.newName('iterator');
      iterators.set(node, iterator);
      code.line(`const ${iterator} = state.iterate(${code.expression(node.list)});`);
      return `${iterator}._items`;
    },
    around({ node }, code, loop) {
      const outer = code.newName('outer');
      const isLocal = node.variable === undefined;
      code.line(`const ${outer} = ${isLocal ? 'state.localise()' : "state.stored('loop') ?? ''"};`);
      code.line(`state.stash.set('loop', ${iterators.get(node)});`);
      code.block('try', () => unit.labelled(code, true, loop));
      code.block('finally', () => {
        code.line(isLocal ? `state.stash = ${outer};` : `state.stash.set('loop', ${outer});`);
      });
    },
    round({ node, index, length, item: found }, code, body) {
      const iterator = iterators.get(node);
      // The body may have taken items itself, or changed the list.
      code.line(`if (${index} > 0 && ${iterator}._index + 1 >= ${length}) break;`);
      code.line(`${iterator}._index = ${index} === 0 ? 0 : ${iterator}._index + 1;`);
      const isAsFound = `data.byOriginal === undefined && ${iterator}._index === ${index}`;
      const item = `${isAsFound} ? ${found} : ${iterator}._items[${iterator}._index]`;
      if (node.variable === undefined) code.line(`state.import(${item});`);
      else code.line(`state.stash.set(${code.literal(node.variable)}, ${item});`);
      body();
    },
  };
}

function runaway(): Error {
  return raise('undef', 'WHILE loop terminated (> 1000 iterations)\n');
}

export function emitWhile({ test, body, at }: While, code: Generator, unit: Unit): void {
  const round = code.newName('round');
  unit.labelled(code, true, () => {
    code.block(`for (let ${round} = 0; ; ${round}++)`, () => {
      code.mark(at);
      code.line(`if (${round} > ${MOST_ROUNDS}) throw ${code.call(runaway)};`);
      code.block(`if (!${code.test(test)})`, () => {
        code.branch(at, 'false');
        code.line('break;');
      });
      code.branch(at, 'true');
      code.line('data.countRounds(1);');
      emitSizeCheck(code);
      code.statements(body);
    });
  });
}
