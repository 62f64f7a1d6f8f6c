import * as z from 'zod/mini';
import { flag, optionsObject, preprocess } from '../../src/core/driver-kit.js';

export type ErrorFunction = (message: string) => void;

const lineCount = preprocess(
  (value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value),
  z
    .number('Expected a number of lines')
    .check(z.nonnegative(), z.refine(Number.isInteger, 'Expected an integer')),
);

/** The options of a whole report that a paragraph can also set. */
const writtenSchema = optionsObject({
  BaseDir: z.string(),
  LineTerminator: z.string(),
  PageLen: lineCount,
  EndPageSeq: z.string(),
  StartPageTag: z.string(),
  EndPageTag: z.string(),
  Locale: z.string(),
});

const flagSchema = optionsObject({ StartPage: flag, EndPage: flag, BlanksAfter: flag });

export const schema = writtenSchema
  .extend({
    ErrorFunction: z.custom<ErrorFunction>(
      (value) => typeof value === 'function',
      'Expected a function',
    ),
  })
  .partial();

export const paragraphSchema = flagSchema.partial();

/** What `${Opt Name value}` can set. */
export const optSchema = writtenSchema.extend(flagSchema.shape).partial();

export type ReportOptions = z.output<typeof schema>;
export type ParagraphFlags = z.output<typeof paragraphSchema>;
export type WrittenOptions = z.output<typeof optSchema>;
