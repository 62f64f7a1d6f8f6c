import type { Eta, TemplateFunction } from 'eta';
import type { SizeGuard } from '../../src/compiler/runtime/size-guard.js';
import {
  assignParams,
  asTemplateError,
  type Compiled,
  type HelperFunction,
  type Params,
  type Place,
  type RenderContext,
  RenderError,
  type Source,
} from '../../src/core/driver-kit.js';
import { hidingFromWith } from '../shared/functions.js';
import { templateName } from '../shared/includes.js';
import { printRaw } from '../shared/print.js';
import { Body } from './compiler/body.js';
import { Instrumented } from './compiler/instrument.js';
import { type Acorn, codeError, parseCode, tagError } from './compiler/syntax.js';

export interface Settings {
  readonly eta: Eta;
  readonly acorn: Acorn;
  readonly guard: SizeGuard;
  readonly helpers: Readonly<Record<string, HelperFunction>>;
  readonly embedNames: readonly string[];
}

/** Eta hands this object on to includes and layouts, adding the `blocks` for a layout. */
interface Options {
  run: RenderContext;
}

type Main = (this: EtaFile, data: Params, options: Options) => string;

interface CompiledEta extends Compiled {
  renderWith(data: Params, options: Options): string;
}

/** Each takes the index of a place, and gives the function for the template to call there. */
const ROUTES: Record<string, string> = {
  embed: 'const __eta_embed = (at) => __eta_file.embedder(options.run, at);',
  include: 'const __eta_include = (at) => (...args) => (__eta_at = at, include(...args));',
  layout: 'const __eta_layout = (at) => (...args) => (__eta_layoutAt = at, layout(...args));',
};

/** The `this` of a compiled template: Eta's code reads `config` and calls `render`. */
class EtaFile {
  readonly config: Eta['config'];
  readonly helpers: Settings['helpers'];
  readonly guard: SizeGuard;
  readonly printRaw = printRaw;

  constructor(
    private readonly source: Source,
    private readonly places: readonly Place[],
    { eta, helpers, guard }: Settings,
  ) {
    this.config = eta.config;
    this.helpers = helpers;
    this.guard = guard;
  }

  render(given: unknown, data: Params, options: Options): string {
    const name = templateName(given);
    const { compiled } = options.run.include<CompiledEta>(name, this.source);
    return options.run.within(name, () => compiled.renderWith(data, options));
  }

  renderAsync(): never {
    throw new RenderError('Use include(), not includeAsync(): only components can be async');
  }

  embedder(run: RenderContext, at = -1): HelperFunction {
    return (name, ...args) => {
      try {
        return run.embed(name, args, this.places[at]);
      } catch (thrown) {
        throw this.locate(thrown, at);
      }
    };
  }

  locate(thrown: unknown, at: number): Error {
    return asTemplateError(thrown, this.places[at] ?? { source: this.source });
  }
}

/** Declares only what the template mentions, so that unused helpers cost nothing. */
function headerOf({ names }: Instrumented, { eta, helpers, embedNames }: Settings): string {
  const isFree = (name: string): boolean => name !== eta.config.varName && name !== 'options';
  // A directive counts only at the very top.
  const directive = /^\s*(['"])use strict\1/.exec(eta.config.functionHeader)?.[0] ?? '';
  const lines = [
    `${directive}; const __eta_file = this;`,
    'let __eta_at, __eta_layoutAt, __eta_next = this.guard.first;',
  ];
  for (const name of [...names].filter(isFree)) {
    if (embedNames.includes(name)) lines.push(`var ${name} = this.embedder(options.run);`);
    else if (name in helpers) lines.push(`var ${name} = this.helpers.${name};`);
  }
  return lines.join('\n');
}

function link(instrumented: Instrumented, source: Source, settings: Settings): Main {
  const { eta } = settings;
  const routes = [...instrumented.routed].map((name) => ROUTES[name]);
  const functionHeader = [eta.config.functionHeader, ...routes].join('\n;');
  const compiler = eta.withConfig({ functionHeader });
  // Eta renders the layout after the body.
  compiler.compileBody = () => `${instrumented.code}\n;__eta_at = __eta_layoutAt;`;
  // Inside the `try`, the template can declare the name of a helper for itself.
  const body = `${headerOf(instrumented, settings)}
    try {
      ${compiler.compileToString(source.text)}
    } catch (thrown) {
      throw __eta_file.locate(thrown, __eta_at);
    }`;
  return new Function(eta.config.varName, 'options', body) as Main;
}

/** Under `useWith`, keeps a param from taking the place of a variable that the code needs. */
function shielded(main: Main, varName: string, code: string): Main {
  const hide = hidingFromWith([...new Set([varName, ...(code.match(/__eta\w*/g) ?? [])])]);
  return function (data, options) {
    hide(data);
    return main.call(this, data, options);
  };
}

export function compileEta(source: Source, settings: Settings): CompiledEta {
  const { eta, acorn, embedNames, helpers } = settings;
  let body: Body;
  let object: TemplateFunction;
  try {
    body = new Body(source, eta);
  } catch (thrown) {
    throw tagError(thrown, source);
  }
  try {
    object = eta.compile(source.text).bind(eta);
  } catch (thrown) {
    throw codeError(thrown, body, eta, acorn);
  }
  const { useWith, varName, functionHeader } = eta.config;
  const tree = parseCode(body.code, acorn);
  const instrumented = new Instrumented(body, tree, embedNames, useWith ? helpers : {});
  const linked = link(instrumented, source, settings);
  const main = useWith ? shielded(linked, varName, instrumented.code) : linked;
  const file = new EtaFile(source, instrumented.places, settings);
  const mayWrite = useWith || functionHeader !== '' || !instrumented.onlyReads(varName);
  const { includes } = instrumented;
  return {
    object,
    render: (params, run) => main.call(file, mayWrite ? assignParams({}, params) : params, { run }),
    renderWith: (data, options) => main.call(file, data, options),
    includes: () => includes,
  };
}
