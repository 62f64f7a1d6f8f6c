import { count, perlFlag, perlSchema } from '../html-template/options/schema.js';

/** HTML::Template's options, with the defaults that a newcomer would expect. */
export const nativeSchema = perlSchema.extend({
  dieOnBadParams: perlFlag.default(false),
  globalVars: perlFlag.default(true),
  loopContextVars: perlFlag.default(true),
  maxIncludes: count.default(0),
});
