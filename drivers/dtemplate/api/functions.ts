import {
  assignParams,
  type Params,
  RenderError,
  type Template,
} from '../../../src/core/driver-kit.js';
import { toText } from '../../../src/perl/values.js';
import { OPERATORS } from '../compiler.js';
import { knownSteps } from '../parser/chain.js';

/** Reads any mix of objects and of names followed by values. The first mention of a name wins. */
export function mergeArguments(args: readonly unknown[]): Params {
  const layers: unknown[] = [];
  for (let index = 0; index < args.length; index++) {
    const first = args[index];
    if (typeof first !== 'string') layers.push(first ?? {});
    else if (++index < args.length) layers.push(new Map([[first, args[index]]]));
    else throw new RenderError(`The name "${first}" has no value after it`);
  }
  return layers.reduceRight<Params>(assignParams, {});
}

/** Renders with these params over the template's own. Unlike `output`, it does not keep them. */
export function parse(template: Template, ...args: unknown[]): string {
  const own = assignParams({}, template.getParamHash());
  try {
    return template.output(mergeArguments(args));
  } finally {
    template.clearParams().param(own);
  }
}

/** Applies a built-in encoder. As in a template, an unknown one leaves the value as it is. */
export function encode(name: string, value: unknown, parameter = ''): string {
  const [step] = knownSteps([{ name, parameter }], { encoders: {}, helpers: {} });
  if (!step) return toText(value);
  const encoder = OPERATORS[name as 'printf'];
  return toText(encoder(value, name === 'printf' ? `%${parameter}` : parameter));
}
