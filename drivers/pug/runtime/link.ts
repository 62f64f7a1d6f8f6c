import { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  assignParams,
  asTemplateError,
  type Compiled,
  type Driver,
  type HelperFunction,
  isBuiltInHelper,
  isPromise,
  type Place,
  printLater,
  type RenderContext,
  refusePromise,
  type SafeHtml,
  type Source,
  safe,
} from '../../../src/core/driver-kit.js';
import { inOwnWords } from '../../shared/javascript/edits.js';
import { guards, refusePromisesIn } from '../../shared/javascript/guards.js';
import { printRaw } from '../../shared/print.js';
import type { Attributes } from '../engine/index.js';
import type { GeneratedTemplate, MakeTemplate } from '../engine/template.js';
import { escapeText, isObject, type Printers } from './printers.js';

/** The value of `pug_debug_line`, which has none without `compileDebug`. */
type At = number | undefined;

interface Sources {
  readonly list: readonly { source: Source }[];
  withChain(error: ReturnType<typeof asTemplateError>, source: Source): Error;
}

interface Surroundings {
  placeOf(at: At): Place | undefined;
  /** Makes a function of the template show its source as it was written. */
  restoreSource(value: unknown): void;
}

/** What the code prints with. A promise leaves a marker, and a number stays one, as in Pug. */
function printing(printers: Printers, { placeOf, restoreSource }: Surroundings): object {
  function raw(value: unknown, at: At): unknown {
    if (typeof value === 'string') return value;
    if (isPromise(value)) return printLater(value, (late) => printRaw(raw(late, at)), placeOf(at));
    restoreSource(value);
    refusePromisesIn(value, 'A list that is printed');
    return value ?? '';
  }

  function text(value: unknown, at: At): unknown {
    if (typeof value === 'string') return escapeText(value);
    if (typeof value === 'number') return value;
    if (isPromise(value)) return printLater(value, (late) => printRaw(text(late, at)), placeOf(at));
    restoreSource(value);
    return printers.escape(value ?? '');
  }

  function attr(name: string, value: unknown, escaped: boolean, terse: boolean, at: At): string {
    if (escaped && typeof value === 'string' && value !== '')
      return ` ${name}="${escapeText(value)}"`;
    if (!isPromise(value)) return printers.attr(name, value, escaped, terse);
    return printLater(value, (late) => attr(name, late, escaped, terse, at), placeOf(at));
  }

  function attrs(given: Attributes, terse: boolean, at: At): string {
    refusePromise(given, '&attributes');
    const entries = Object.entries(given ?? {});
    if (!entries.some(([, value]) => isObject(value))) return printers.attrs(given, terse);
    let html = '';
    for (const [name, value] of entries) {
      const isClass = name === 'class';
      let ready = name === 'style' ? printers.style(value) : value;
      if (isClass && isObject(value)) ready = printers.classes([value], []);
      const one = attr(name, ready, false, terse, at);
      html = isClass ? one + html : html + one;
    }
    return html;
  }

  return { ...printers, raw, text, attr, attrs };
}

/** See `Names`. `slot` and `useLayout` exist only where they are called, and after a param. */
function naming({ helpers }: Driver): object {
  const helperNamed = (name: string): HelperFunction | undefined =>
    isBuiltInHelper(helpers[name]) ? undefined : helpers[name];
  return {
    helper: helperNamed,
    callee(name: string): (own: unknown) => unknown {
      const [first, last] = [helperNamed(name), helpers[name]];
      return first ? () => first : (own) => own ?? last;
    },
  };
}

/** Gives the generated code all that it calls. */
export function link(
  make: MakeTemplate,
  files: Sources,
  printers: Printers,
  driver: Driver,
): Compiled {
  function placeOf(at: At): Place | undefined {
    const [file = -1, line] = template.places[at ?? -1] ?? [];
    const source = files.list[file]?.source;
    return source && { source, line };
  }

  function restoreSource(value: unknown): void {
    if (typeof value !== 'function' || Object.hasOwn(value, 'toString')) return;
    const code = Function.prototype.toString.call(value);
    const written = template.functions.find(([edited]) => edited === code)?.[1];
    if (written) Reflect.defineProperty(value, 'toString', { value: () => written });
  }

  function rethrow(thrown: unknown, _filename: unknown, at: At): never {
    if (thrown instanceof TypeError) {
      Reflect.set(thrown, 'message', inOwnWords(thrown.message, new Map(template.meanings)));
    }
    const place = placeOf(at);
    const error = asTemplateError(thrown, place);
    throw place ? files.withChain(error, place.source) : error;
  }

  function embed(context: RenderContext, name: unknown, args: unknown[], at: At): SafeHtml {
    refusePromise(name, 'The name of an embed');
    return context.embed(name, args, placeOf(at));
  }

  const slot = (name: unknown, value: unknown): unknown =>
    printers.escape(driver.helpers.slot?.(name, value) ?? '');
  const pug = {
    ...printing(printers, { placeOf, restoreSource }),
    ...naming(driver),
    guard: new SizeGuard(driver),
    rethrow,
    embed,
    slot,
    safe,
  };
  const text = (value: unknown, user: string): unknown => {
    restoreSource(value);
    return guards.text(value, user);
  };
  const template: GeneratedTemplate = make(pug, { ...guards, text });
  const object = template.render;
  const render: Compiled['render'] = (params, context) => {
    try {
      return object(template.holdsParams ? assignParams({}, params) : params, context);
    } catch (thrown) {
      // Without `compileDebug`, the code catches nothing.
      return rethrow(thrown, undefined, undefined);
    }
  };
  return { object, render };
}
