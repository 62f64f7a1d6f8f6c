import { z } from 'zod';
import { callable, flag, functionsByName, isRecord, oneOrMany } from './values.js';

const name = z.string('Expected a name').min(1, 'Expected a name');

const folder = z.custom<string | URL>(
  (value) => typeof value === 'string' || (value instanceof URL && value.protocol === 'file:'),
  'Expected the path of a folder',
);

export const folders = oneOrMany(folder);

const ceiling = z.union([z.int().positive(), z.literal(Number.POSITIVE_INFINITY)], {
  error: 'Expected a positive whole number',
});

export const limitsSchema = z
  .object({
    sourceSize: ceiling,
    nesting: ceiling,
    includeDepth: ceiling,
    embedDepth: ceiling,
    outputSize: ceiling,
    expansion: ceiling,
  })
  .partial();

export const hooksSchema = z
  .object({
    load: oneOrMany(callable),
    preProcess: oneOrMany(callable),
    postProcess: oneOrMany(callable),
    forwardPrerun: oneOrMany(callable),
  })
  .partial();

export const LAYOUT_RULE = 'Expected the name of a template, a list of names, or false';

export function isLayout(value: unknown): boolean {
  const isName = (one: unknown): boolean => typeof one === 'string' && one !== '';
  if (value === false || value === 0 || value === null) return true;
  return Array.isArray(value) ? value.every(isName) : isName(value);
}

const section = z.custom<Record<string, unknown>>(isRecord, 'Expected an object');

/** The top level of a config. Every key is optional, so that one config can lie over another. */
export const configSchema = z
  .object({
    type: oneOrMany(name).refine((types) => types.length > 0, 'Expected at least one type'),
    includePaths: folders,
    baseDir: folder,
    autoAddTemplateExtension: flag,
    escape: z.enum(['html', 'none']),
    encoding: name,
    reload: flag,
    cacheSize: z.int().positive(),
    layout: z
      .custom<unknown>(isLayout, LAYOUT_RULE)
      .transform((value) => (value || false) as string | string[] | false),
    partialPaths: folders,
    layoutPaths: folders,
    compiledCode: z.custom<object>(isRecord, 'Expected what anytemplate build has written'),
    helpers: functionsByName,
    sources: z.custom<object>(
      (value) => typeof value === 'function' || isRecord(value),
      'Expected an object, a Map or a function',
    ),
    limits: limitsSchema,
    components: functionsByName,
    hooks: hooksSchema,
    named: z.record(z.string(), section),
    templateFilenameGenerator: callable,
    componentHandler: callable,
    customDrivers: z.union([z.array(callable), functionsByName], {
      error: 'Expected a list of classes that extend Driver',
    }),
    drivers: z.record(z.string(), section),
  })
  .partial();

export type ParsedConfig = z.output<typeof configSchema> & {
  /** The first type of the config that named the layout, if this one lies over that. */
  layoutType?: string | undefined;
};
