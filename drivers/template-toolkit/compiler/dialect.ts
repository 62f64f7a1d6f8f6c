import type { Dialect } from '../../../src/compiler/generator/dialect.js';
import { htmlOf } from '../runtime/values/markup.js';
import { textOf } from '../runtime/values/values.js';
import { emitFlow, emitSwitch, emitThrow, emitTry, emitUnsupported } from './control.js';
import { emitWhile, foreachRules } from './loops.js';
import { filterEmitters, outputEmitters } from './output.js';
import { emitBlock, emitBlockBody, emitInvoke, emitMacro } from './templates.js';
import type { Unit } from './unit.js';
import { isSettledTrue, operatorTable, valueEmitters } from './values.js';
import { variableEmitters } from './variables.js';

const OPERATORS = { html: operatorTable(true), none: operatorTable(false) };

/** In the code that this writes, `state` is the `Render`, and `data` its way to the data. */
export function dialectOf(unit: Unit): Dialect {
  return {
    isTrue: isSettledTrue,
    printers: { html: htmlOf, none: textOf },
    operators: unit.setup.escapes ? OPERATORS.html : OPERATORS.none,
    loops: foreachRules(unit),
    expressions: { ...variableEmitters(unit), ...valueEmitters(unit), ...filterEmitters(unit) },
    statements: {
      ...outputEmitters(unit),
      invoke: (node, code) => emitInvoke(node, code, unit),
      block: (node, code) => emitBlock(node, code, unit),
      macro: (node, code) => emitMacro(node, code, unit),
      while: (node, code) => emitWhile(node, code, unit),
      switch: (node, code) => emitSwitch(node, code, unit),
      try: (node, code) => emitTry(node, code, unit),
      flow: (node, code) => emitFlow(node, code, unit),
      throw: emitThrow,
      unsupported: emitUnsupported,
    },
    enter(code, body) {
      code.line('const { data } = state;');
      if (unit.isMacro) unit.labelled(code, false, () => code.block('', body));
      else emitBlockBody(code, unit, body);
    },
  };
}
