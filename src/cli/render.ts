import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { isRecord } from '../../config/values.js';
import { TreeDriver } from '../compiler/tree-driver.js';
import { readConfig, resolveSettings } from '../core/lookup/settings.js';
import { setParam } from '../core/render/params.js';
import type { Params } from '../core/template.js';
import { type Config, createTemplates, TemplateError } from '../entries/main.js';
import { platform } from '../entries/platform.js';
import { parseData, readDataFile } from '../node/data-file.js';
import { losesDigits, printsOtherwise } from '../node/data-numbers.js';
import { writeWhole } from '../node/write-file.js';
import {
  type Command,
  onlyArgument,
  parseCommandLine,
  TEMPLATE_FLAGS,
  TEMPLATE_FLAGS_USAGE,
  UsageError,
} from './command.js';
import { configForFile } from './templates.js';

const STANDARD_INPUT = '(standard input)';

/** A layout gets the page's params, and may be of any type that the config names. */
function hasOnlyDialects(config: Config): boolean {
  const { drivers } = resolveSettings(readConfig(config, platform), platform);
  return [...drivers.values()].every(
    ({ driverClass }) => driverClass.prototype instanceof TreeDriver,
  );
}

async function readParams(path: string | undefined, config: Config): Promise<Params> {
  if (path === undefined) return {};
  const { encoding } = config;
  const source =
    path === '-'
      ? readDataFile(STANDARD_INPUT, encoding, await buffer(process.stdin))
      : readDataFile(path, encoding);
  const data = parseData(source, hasOnlyDialects(config) ? printsOtherwise : losesDigits);
  if (isRecord(data)) return data;
  const fault = data === null ? 'is empty' : 'must be an object of names and values';
  throw new TemplateError(`The data ${fault}`, { place: { source } });
}

/** A dotted name sets a key inside an object, except where the engine has no paths. */
function applySetting(params: Params, setting: string, hasPaths: boolean): void {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (name === undefined) throw new UsageError(`--set takes name=value, not "${setting}"`);
  const keys = hasPaths ? name.split('.') : [name];
  const last = keys.pop() as string;
  let object = params;
  for (const key of keys) {
    if (!Object.hasOwn(object, key) || Object(object[key]) !== object[key])
      setParam(object, key, {});
    object = object[key] as Params;
  }
  setParam(object, last, value);
}

const FLAT_TYPES = /^(?:html-template(?:-expr)?|fill-in|easy-template|placeholder)$/;

export const render: Command = {
  usage: `anytemplate render FILE [options]

Renders one template to standard output.

  --data FILE|-       params as JSON or YAML, from a file or from standard input
  --set name=value    one param, over those of --data; may be repeated
  --escape html|none  whether values are escaped (html by default)
  --out FILE          write there instead; a failed render leaves the file as it was
${TEMPLATE_FLAGS_USAGE}`,

  async run(args) {
    const { values, positionals } = parseCommandLine(args, {
      ...TEMPLATE_FLAGS,
      data: { type: 'string' },
      set: { type: 'string', multiple: true },
      escape: { type: 'string' },
      out: { type: 'string' },
    });
    const file = onlyArgument(positionals, 'FILE');
    const config = await configForFile(file, values);
    const params = await readParams(values.data, config);
    for (const setting of values.set ?? [])
      applySetting(params, setting, !FLAT_TYPES.test(config.type));
    const output = await createTemplates(config).fillAsync(resolve(file), params);
    if (values.out === undefined || values.out === '-') process.stdout.write(output);
    else writeWhole(values.out, output);
    return 0;
  },
};
