import * as z from 'zod/mini';
import {
  flag,
  functionsByName,
  isRecord,
  messageOf,
  optionsObject,
  type Params,
} from '../../src/core/driver-kit.js';
import { perlRegex } from '../../src/perl/patterns.js';

function pattern(usual: string, mayBeEmpty = false): z.ZodMiniType<RegExp> {
  const given = z.union([
    z.string(),
    z.pipe(
      z.instanceof(RegExp),
      z.transform(({ source }) => source),
    ),
  ]);
  const compiled = z.transform((source: string, context) => {
    let problem = 'Expected a pattern that does not match empty text';
    try {
      const regex = perlRegex(source);
      if (mayBeEmpty || !regex.test('')) return regex;
    } catch (thrown) {
      problem = messageOf(thrown);
    }
    context.issues.push({ code: 'custom', message: problem, input: source });
    return z.NEVER;
  });
  return z.pipe(z._default(given, usual), compiled);
}

/** The object itself is kept, so that its values stay live. */
const table = z._default(z.custom<Params>(isRecord, 'Expected an object of names and values'), {});

export const schema = optionsObject({
  parsehash: table,
  globalParsehash: table,
  encoders: z._default(functionsByName, {}),
  keep_unassigned: z._default(flag, false),
  NOTASSIGNED_MODE: z._default(flag, false),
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
