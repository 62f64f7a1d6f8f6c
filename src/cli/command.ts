import { type ParseArgsConfig, parseArgs } from 'node:util';
import { messageOf } from '../core/failures.js';

export interface Command {
  readonly usage: string;
  /** Gives the exit status. */
  run(args: string[]): Promise<number>;
}

/** A mistake on the command line. */
export class UsageError extends Error {}

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<Given extends Options> = ReturnType<
  typeof parseArgs<{ options: Given; allowPositionals: true }>
>;

export function parseCommandLine<Given extends Options>(
  args: string[],
  options: Given,
): Parsed<Given> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (thrown) {
    throw new UsageError(messageOf(thrown).replace(/\. To specify a positional.*/s, ''));
  }
}

export function onlyArgument(positionals: readonly string[], name: string): string {
  const [first, extra] = positionals;
  if (first === undefined) throw new UsageError(`Missing ${name}`);
  if (extra !== undefined) throw new UsageError(`Unexpected argument "${extra}"`);
  return first;
}

/** The flags of every command that reads templates. */
export const TEMPLATE_FLAGS = {
  type: { type: 'string' },
  config: { type: 'string' },
  include: { type: 'string', multiple: true },
  encoding: { type: 'string' },
} as const;

export const TEMPLATE_FLAGS_USAGE = `  --type T            the engine, instead of the one that the extension and the tags suggest
  --config FILE       the config, instead of anytemplate.config.{js,mjs,json} here
  --include DIR       another folder to search for includes; may be repeated
  --encoding NAME     the encoding of files that are not UTF-8, such as windows-1252`;

export interface TemplateFlags {
  type?: string | undefined;
  config?: string | undefined;
  include?: string[] | undefined;
  encoding?: string | undefined;
  escape?: string | undefined;
}
