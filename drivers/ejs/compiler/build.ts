import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  assignParams,
  asTemplateError,
  type HelperFunction,
  type Params,
  type RenderContext,
  type SafeHtml,
  type Source,
  TemplateError,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import { type Functions, hidingFromWith, namesIn } from '../../shared/functions.js';
import { templateName } from '../../shared/includes.js';
import { type Acorn, findSyntaxFault } from '../../shared/javascript/parse.js';
import type { Body } from './body.js';

/** The options of EJS that shape the function around a body. */
export interface Shape {
  strict?: boolean;
  _with?: boolean;
  localsName?: string;
  outputFunctionName?: string;
  destructuredLocals?: string[];
  context?: unknown;
  debug?: boolean;
}

export interface Setting {
  acorn: Acorn;
  shape: Shape;
  functions: Functions;
  helpers: Readonly<Record<string, HelperFunction>>;
  guard: SizeGuard;
  escape(value: unknown): unknown;
}

type Render = (params: Params, context: RenderContext) => string;

/** The lines that `new Function` puts above the code. */
const FUNCTION_HEAD_LINES = 2;
let lastScript = 0;

function include(from: Source, context: RenderContext, locals: Params, args: unknown[]): string {
  const name = templateName(args[0]);
  const data = args[1];
  const { compiled } = context.include(name, from);
  const params = data ? assignParams(assignParams({}, locals), data) : locals;
  return context.within(name, () => compiled.render(params, context));
}

/** The code above the body. What the body uses most is declared inside `with`, for speed. */
function opening(
  { shape, functions, guard }: Setting,
  locals: string,
  names: Map<string, boolean>,
): string {
  const helpers = functions.helpers.filter((name) => names.has(name));
  const embeds = functions.embeds.filter((name) => names.has(name));
  const usesWith = !shape.strict && shape._with !== false;
  return [
    shape.strict ? '"use strict";' : '',
    `var { ${helpers} } = __runtime.helpers;`,
    'var __filename = __runtime.file;',
    `return function (${locals}, __params, __context) {`,
    ...(shape.destructuredLocals ?? []).map((name) => `var ${name} = ${locals}.${name};`),
    'var include = (...args) => __runtime.include(__context, __params, args);',
    ...embeds.map((name) => `var ${name} = (name, ...args) => __embed(name, args);`),
    'var __embed;',
    usesWith ? `with (${locals}) {` : '{',
    `let __output = "", __at = 0, __nextCheck = ${guard.first};`,
    'const escapeFn = __runtime.escape;',
    'const __append = (text) => { if (text != null) __output += text; };',
    embeds.length > 0
      ? '__embed = (name, args) => __runtime.embed(__context, name, args, __at);'
      : '',
    shape.outputFunctionName ? `const ${shape.outputFunctionName} = __append;` : '',
    'try {\n',
  ].join('\n');
}

const CLOSING = `
} catch (thrown) { throw __runtime.locate(thrown, __at); }
return __output;
}};`;

function syntaxError(body: Body, { acorn, shape: { strict } }: Setting, thrown: unknown): unknown {
  const prologue = strict ? '"use strict";' : '';
  const fault = thrown instanceof SyntaxError && findSyntaxFault(acorn, prologue + body.code);
  if (!fault) return thrown;
  const place = body.placeOf(fault.offset - prologue.length);
  return new TemplateSyntaxError(fault.message, { place, cause: fault });
}

/** Makes the function for a body. Unlike that of EJS, no param can hide a name that it needs. */
export function build(body: Body, setting: Setting): Render {
  const { shape, functions } = setting;
  const { source } = body;
  const locals = shape.localsName || 'locals';
  const names = namesIn(body.tags.map(({ code }) => code));
  const head = opening(setting, locals, names);
  const script = `anytemplate-ejs-${++lastScript}`;
  const code = `${head}${body.code}${CLOSING}\n//# sourceURL=${script}`;
  if (shape.debug) console.log(code);

  /** A tag may have many lines. The stack tells which one, if the error was made below it. */
  const locate = (thrown: unknown, offset: number): TemplateError => {
    const isFromElsewhere =
      thrown instanceof TemplateError && (thrown.file ?? thrown.line) !== undefined;
    const stack = thrown instanceof Error && !isFromElsewhere ? String(thrown.stack) : '';
    const inBody = [...stack.matchAll(new RegExp(`${script}:(\\d+):(\\d+)`, 'g'))]
      .map(([, line, column]) =>
        offsetInCode(code, Number(line) - FUNCTION_HEAD_LINES, Number(column)),
      )
      .find((inCode) => inCode >= head.length);
    const place = inBody === undefined ? { source, offset } : body.placeOf(inBody - head.length);
    return asTemplateError(thrown, place);
  };
  const runtime = {
    helpers: setting.helpers,
    escape: setting.escape,
    guard: setting.guard,
    file: source.file,
    locate,
    include: (context: RenderContext, scope: Params, args: unknown[]): string =>
      include(source, context, scope, args),
    embed: (context: RenderContext, name: unknown, args: unknown[], offset: number): SafeHtml =>
      context.embed(name, args, { source, offset }),
  };
  let template: (scope: Params, params: Params, context: RenderContext) => unknown;
  try {
    template = new Function('__runtime', code)(runtime);
  } catch (thrown) {
    throw syntaxError(body, setting, thrown);
  }

  const reserved = [locals, '__runtime', '__context', '__embed', ...functions.calledAmong(names)];
  if (names.get('include')) reserved.push('include');
  const hideReserved = hidingFromWith(reserved);
  return (params, context) => {
    // A template may assign to its locals, so it gets a copy.
    const scope = assignParams(Object.create(null), params);
    hideReserved(scope);
    return String(template.call(shape.context, scope, params, context) ?? '');
  };
}

/** The offset of a line and a column, both from 1, as JavaScript counts them. */
function offsetInCode(code: string, line: number, column: number): number {
  const lineBreak = /\r\n|[\r\n\u2028\u2029]/g;
  for (let passed = 1; passed < line; passed++) {
    if (!lineBreak.test(code)) return code.length;
  }
  return lineBreak.lastIndex + column - 1;
}
