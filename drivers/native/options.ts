import * as z from 'zod/mini';
import { count, perlFlag, perlSchema } from '../html-template/options/schema.js';

/** HTML::Template's options, with the defaults that a newcomer would expect. */
export const nativeSchema = perlSchema.extend({
  dieOnBadParams: z._default(perlFlag, false),
  globalVars: z._default(perlFlag, true),
  loopContextVars: z._default(perlFlag, true),
  maxIncludes: z._default(count, 0),
});
