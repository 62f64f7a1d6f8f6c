import type { Driver } from '../../src/core/driver-kit.js';
import { checkEmbedNames, isVariableName } from '../shared/functions.js';
import { FOUND_HERE, optionError, refuseOptions, words } from '../shared/options.js';
import { SEE_RELOAD, warnOfOptions } from '../shared/unused-options.js';

export const NATIVE_OPTIONS = words(`
  _with async cache client closeDelimiter compileDebug configure context debug delimiter
  destructuredLocals escape escapeFunction filename includer legacyInclude localsName openDelimiter
  outputFunctionName rmWhitespace root scope strict unsafePrototypeLocals views`);

const REFUSED = {
  includer: FOUND_HERE,
  configure: 'EJS has no instance to configure. Give its options here, and functions as "helpers"',
};

const UNUSED = {
  cache: SEE_RELOAD,
  client: 'For a browser, use: anytemplate build',
  filename: 'Each template has the name of its own file',
  legacyInclude: 'EJS itself does not use it',
};

export interface Options {
  readonly openDelimiter: string;
  readonly delimiter: string;
  readonly closeDelimiter: string;
  readonly localsName: string;
  readonly outputFunctionName?: string;
  readonly destructuredLocals?: readonly string[];
  readonly rmWhitespace?: boolean;
  readonly strict?: boolean;
  readonly _with?: boolean;
  readonly async?: boolean;
  readonly debug?: boolean;
  readonly unsafePrototypeLocals?: boolean;
  readonly context?: unknown;
}

export function readOptions(driver: Driver): Options {
  const { native } = driver;
  refuseOptions(driver, REFUSED);
  warnOfOptions(driver, UNUSED);
  checkEmbedNames(driver);
  const { localsName, outputFunctionName, destructuredLocals } = native;
  const named = { localsName, outputFunctionName, destructuredLocals };
  for (const [key, value] of Object.entries(named)) {
    const names: unknown[] = [value || []].flat();
    if (names.every((name) => typeof name === 'string' && isVariableName(name))) continue;
    throw optionError(driver, key, 'Expected a name that JavaScript allows for a variable');
  }
  // Left out, these would be whatever another user of the package has set on it.
  const { scope, ...rest } = native;
  return {
    ...rest,
    openDelimiter: String(native.openDelimiter || '<'),
    delimiter: String(native.delimiter || '%'),
    closeDelimiter: String(native.closeDelimiter || '>'),
    localsName: String(localsName || 'locals'),
    destructuredLocals: [destructuredLocals || []].flat() as string[],
    context: native.context ?? scope,
  };
}
