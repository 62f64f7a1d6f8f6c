import { flatDialect } from '../../src/compiler/flat/dialect.js';
import type { Dialect } from '../../src/compiler/generator/dialect.js';
import { FORMAT_FUNCTIONS } from './runtime/formats.js';
import { asHtml, escapeLoneAmpersands } from './runtime/markup.js';

const operators = { ...flatDialect.operators, ...FORMAT_FUNCTIONS, asHtml, escapeLoneAmpersands };

export function sqliteWorkDialect(functions: Dialect['functions']): Dialect {
  return { ...flatDialect, operators, functions };
}
