import { didYouMean } from '../../config/spelling.js';
import { isRecord } from '../../config/values.js';
import { ConfigError } from '../core/errors.js';

/** The options that every adapter has. */
export interface AdapterOptions {
  /** The name of a param or local that chooses a layout from `layoutPaths`, or turns it off. */
  layoutParam?: string | undefined;
}

/** `ownKeys` are the options that one adapter has besides. */
export function checkOptions(options: AdapterOptions, ownKeys: readonly string[] = []): void {
  if (!isRecord(options as unknown)) {
    throw new ConfigError('', "Expected the adapter's options as an object");
  }
  const known = ['layoutParam', ...ownKeys];
  for (const key of Object.keys(options).filter((given) => !known.includes(given))) {
    const hint = didYouMean(key, known) || ` It has: ${known.join(', ')}`;
    throw new ConfigError(key, `The adapter has no such option.${hint}`);
  }
  const { layoutParam } = options;
  if (layoutParam !== undefined && (typeof layoutParam !== 'string' || layoutParam === '')) {
    throw new ConfigError('layoutParam', 'Expected the name of a param');
  }
}

export function tooOld(framework: string, oldest: string): ConfigError {
  const entry = `anytemplate/${framework.toLowerCase()}`;
  return new ConfigError('', `${entry} needs ${framework} ${oldest} or later`);
}
