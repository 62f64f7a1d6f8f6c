import type { Dialect } from '../../src/engine/dialect.js';
import { flatDialect } from '../../src/engine/flat-dialect.js';
import { FORMAT_FUNCTIONS } from './formats.js';
import { asHtml, escapeLoneAmpersands } from './markup.js';

const operators = { ...flatDialect.operators, ...FORMAT_FUNCTIONS, asHtml, escapeLoneAmpersands };

export function sqliteWorkDialect(functions: Dialect['functions']): Dialect {
  return { ...flatDialect, operators, functions };
}
