import { helperFrom } from '../../../src/migrate/portable/build.js';
import { describeRound } from '../runtime/values.js';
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
  path,
  resultOf,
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
  path: helperFrom(url, path, { role: 'path' }),
  called: helperFrom(url, resultOf, { name: 'called', role: 'either' }),
  calledWith: helperFrom(url, calledWith),
  canRead: helperFrom(url, canRead, { role: 'test' }),
  isNotEmpty: helperFrom(url, isNotEmpty, { role: 'test' }),
  describeRound: helperFrom(url, describeRound),
};
