import { helperFrom } from '../../../src/engine/portable/build.js';
import { isOdd } from '../../html-template/portable/functions.js';
import { describeRound } from '../values.js';
import {
  asList,
  calledWith,
  canRead,
  concat,
  escaped,
  escapedInComment,
  holds,
  isNotEmpty,
  member,
  memberOrEmpty,
  unescaped,
} from './functions.js';

const { url } = import.meta;

export const petalHelpers = {
  // Not `text`, which a migration may leave out: these do the escaping.
  escaped: helperFrom(url, escaped, { role: 'same' }),
  escapedInComment: helperFrom(url, escapedInComment, { role: 'same' }),
  unescaped: helperFrom(url, unescaped, { role: 'text' }),
  holds: helperFrom(url, holds, { role: 'truth' }),
  asList: helperFrom(url, asList, { role: 'list' }),
  concat: helperFrom(url, concat),
  member: helperFrom(url, member, { role: 'step' }),
  memberOrEmpty: helperFrom(url, memberOrEmpty, { role: 'step' }),
  calledWith: helperFrom(url, calledWith),
  canRead: helperFrom(url, canRead, { role: 'test' }),
  isNotEmpty: helperFrom(url, isNotEmpty, { role: 'test' }),
  isOdd: helperFrom(url, isOdd, { role: 'test' }),
  describeRound: helperFrom(url, describeRound),
};
