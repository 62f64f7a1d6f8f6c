import type { Driver } from '../../src/core/driver.js';
import { ConfigError } from '../../src/core/errors.js';
import { findSyntaxFault, withoutProse } from './syntax.js';

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const WORD = /(?<![\p{ID_Continue}$]|[^.]\.)([\p{ID_Continue}$]+)(\s*\()?/gu;

export function isVariableName(name: string): boolean {
  return NAME.test(name) && !findSyntaxFault(`"use strict"; let ${name};`);
}

/** The names in some code, and whether it calls each. */
export function namesIn(pieces: readonly string[]): Map<string, boolean> {
  const names = new Map<string, boolean>();
  for (const piece of pieces) {
    for (const [, name = '', call] of withoutProse(piece).matchAll(WORD)) {
      if (!names.get(name)) names.set(name, call !== undefined);
    }
  }
  return names;
}

/** The helpers and embeds of a driver, as variables of a template whose code is JavaScript. */
export class Functions {
  readonly embeds: string[];
  readonly helpers: string[];

  constructor({ type, options, helpers }: Driver) {
    const wrong = options.embedTagName.find((name) => !isVariableName(name));
    if (wrong !== undefined) {
      const reason = `Expected a name that JavaScript allows for a function, not "${wrong}"`;
      throw new ConfigError(`drivers.${type}.embedTagName`, reason);
    }
    this.embeds = [...new Set(options.embedTagName)];
    this.helpers = Object.keys(helpers).filter(
      (name) => !this.embeds.includes(name) && isVariableName(name),
    );
  }

  /** Those that a template calls. No param may hide them. */
  calledAmong(names: Map<string, boolean>): string[] {
    return [...this.embeds, ...this.helpers].filter((name) => names.get(name));
  }
}
