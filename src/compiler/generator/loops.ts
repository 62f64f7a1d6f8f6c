import { assignParams, setParam } from '../../core/render/params.js';
import { itemsOf } from '../runtime/lists.js';
import type { Generator, LoopFrame } from './generator.js';
import type { SeamedLoop } from './merge-texts.js';

const CHUNK_LENGTH = 32_768;

/** By default a round works on its own copy of the variables, with the item under its name. */
function defaultRound({ node, item }: LoopFrame, code: Generator, body: () => void): void {
  const outer = code.scope;
  code.scope = code.newName('scope');
  code.line(`const ${code.scope} = ${code.call(assignParams, '{}', outer)};`);
  if (node.variable !== undefined) {
    code.line(`${code.call(setParam, code.scope, code.literal(node.variable), item)};`);
  }
  body();
  code.scope = outer;
}

/** Every kind of loop writes this in each round, so that runaway output ends in an error. */
export function emitSizeCheck(code: Generator): void {
  if (!code.dialect.onlyAppends) {
    code.line('if (out.length > nextCheck) nextCheck = guard.check(out);');
    return;
  }
  code.block(`if (out.length > ${CHUNK_LENGTH})`, () => {
    code.line('finished = guard.setAside(finished, out);');
    code.line("out = '';");
  });
}

function emitSeam(test: string, whenTrue: string, whenFalse: string, code: Generator): void {
  if (whenTrue === whenFalse) code.text(whenTrue);
  else code.append(`${test} ? ${code.literal(whenTrue)} : ${code.literal(whenFalse)}`);
}

export function emitLoop(node: SeamedLoop, code: Generator): void {
  const { seams } = node;
  const rules = code.dialect.loops ?? {};
  const frame: LoopFrame = {
    node,
    list: code.newName('list'),
    length: code.newName('length'),
    index: code.newName('index'),
    item: code.newName('item'),
  };
  const { list, length, index, item } = frame;
  const emitRounds = (): void => {
    code.block(`for (let ${index} = 0; ${index} < ${length}; ${index}++)`, () => {
      code.line(`const ${item} = ${list}[${index}];`);
      code.branch(node.at, 'rows');
      emitSizeCheck(code);
      if (seams) emitSeam(`${index} === 0`, seams.beforeFirst, seams.between, code);
      code.loops.push(frame);
      (rules.round ?? defaultRound)(frame, code, () => code.statements(node.body));
      code.loops.pop();
    });
  };
  code.block('', () => {
    code.mark(node.at);
    const items = rules.items?.(node, code) ?? code.call(itemsOf, code.expression(node.list));
    code.line(`const ${list} = ${items};`);
    code.line(`const ${length} = ${list}.length;`);
    const whenEmpty = code.branchProbe(node.at, 'empty');
    if (whenEmpty) code.line(`if (${length} === 0) ${whenEmpty};`);
    if (rules.around) rules.around(frame, code, emitRounds);
    else emitRounds();
    if (seams) emitSeam(`${length} > 0`, seams.afterLast, seams.whenEmpty, code);
  });
}
