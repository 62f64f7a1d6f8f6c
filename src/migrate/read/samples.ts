import { join } from 'node:path';
import { isRecord } from '../../../config/values.js';
import { TemplateError } from '../../core/errors.js';
import type { Params } from '../../core/template.js';
import { parseData, readDataFile } from '../../node/data-file.js';
import { statIfExists } from '../../node/disk.js';
import { filesBelow } from '../../node/folders.js';

const DATA_FILE = /\.(?:json|ya?ml)$/i;

export interface Sample {
  /** Its file, from the data folder. */
  readonly name: string;
  readonly params: Params;
}

/** A file holds one object of params, or a list of them. */
export function readSamples(data: string | readonly object[] = [], encoding?: string): Sample[] {
  if (typeof data !== 'string')
    return data.map((params) => ({ name: '', params: params as Params }));
  if (!statIfExists(data)?.isDirectory()) throw new TemplateError(`There is no folder "${data}"`);
  return filesBelow(data)
    .filter((name) => DATA_FILE.test(name))
    .flatMap((name) => {
      const source = readDataFile(join(data, name), encoding);
      return [parseData(source)].flat().map((params) => {
        if (isRecord(params)) return { name, params };
        throw new TemplateError('A sample must be an object of params', { place: { source } });
      });
    });
}

/** `page.json`, `page.empty.json` and `page/empty.json` are all for `page.tmpl`. */
export function isSampleFor({ name }: Sample, template: string): boolean {
  const stem = template.replace(/\.[^./]*$/, '');
  return name.startsWith(`${stem}.`) || name.startsWith(`${stem}/`);
}
