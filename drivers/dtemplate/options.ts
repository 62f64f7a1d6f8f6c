import { z } from 'zod';
import {
  flag,
  functionsByName,
  isRecord,
  messageOf,
  type Params,
} from '../../src/core/driver-kit.js';
import { perlRegex } from '../../src/perl/patterns.js';

function pattern(usual: string, mayBeEmpty = false): z.ZodType<RegExp> {
  const given = z.union([z.string(), z.instanceof(RegExp).transform(({ source }) => source)]);
  return given.default(usual).transform((source, context) => {
    let problem = 'Expected a pattern that does not match empty text';
    try {
      const regex = perlRegex(source);
      if (mayBeEmpty || !regex.test('')) return regex;
    } catch (thrown) {
      problem = messageOf(thrown);
    }
    context.addIssue(problem);
    return z.NEVER;
  });
}

/** The object itself is kept, so that its values stay live. */
const table = z.custom<Params>(isRecord, 'Expected an object of names and values').default({});

export const schema = z.object({
  parsehash: table,
  globalParsehash: table,
  encoders: functionsByName.default({}),
  keep_unassigned: flag.default(false),
  NOTASSIGNED_MODE: flag.default(false),
  START_DELIMITER: pattern('\\$'),
  END_DELIMITER: pattern('\\$'),
  VAR_PATH_SEP: pattern('\\.'),
  PRINTF_SEP: pattern('%+'),
  ENCODER_SEP: pattern('\\*+'),
  ENCODER_PARAM_START: pattern('\\/'),
  ENCODER_PARAM_END: pattern('', true),
});

export type Options = z.output<typeof schema>;

/** The table whose entry `""` stands in for an unassigned name, if there is one. */
export function fallbackTable({ parsehash, globalParsehash }: Options): Params | undefined {
  return [parsehash, globalParsehash].find((entries) => entries[''] !== undefined);
}
