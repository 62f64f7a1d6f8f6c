import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import { tested } from '../../shared/print.js';
import type { CallOptions, Helper, Table } from '../engine.js';

/** The built-in blocks call a function themselves, and its result is what they test. */
function testedSubject(value: unknown): unknown {
  if (typeof value !== 'function') return tested(value);
  return function (this: unknown): unknown {
    return tested(value.call(this));
  };
}

function testing(helper: Helper, test: (value: unknown) => unknown): Helper {
  return function (...args) {
    args[0] = test(args[0]);
    return helper.apply(this, args);
  };
}

/** The stock `each`, with its passes gathered here, where their size can be watched. */
function guardedEach(each: Helper, guard: SizeGuard): Helper {
  return function (list, given) {
    const options = given as CallOptions | undefined;
    const block = options?.fn;
    if (!block) return each.call(this, list, given);
    let output = '';
    let nextCheck = guard.first;
    options.fn = (item, frame) => {
      output += block(item, frame);
      if (output.length > nextCheck) nextCheck = guard.check(output);
      return '';
    };
    try {
      const otherwise = each.call(this, testedSubject(list), options) as string;
      return output + otherwise;
    } finally {
      // A helper that builds on `each` may go on to use its options.
      options.fn = block;
    }
  };
}

/** The built-in blocks, made to refuse a promise, to test an embed by its text, and to keep limits. */
export function guardedBlocks(stock: Table<Helper>, guard: SizeGuard): Table<Helper> {
  return {
    if: testing(stock.if as Helper, testedSubject),
    with: testing(stock.with as Helper, testedSubject),
    each: guardedEach(stock.each as Helper, guard),
    blockHelperMissing: testing(stock.blockHelperMissing as Helper, tested),
  };
}
