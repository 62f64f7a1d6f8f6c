import { type Part, trimParts } from '../../../src/compiler/flat/call-text.js';
import {
  assertSettled,
  camelCase,
  type HelperFunction,
  RenderError,
} from '../../../src/core/driver-kit.js';
import { type Filled, type Fillers, textOfParts, withoutEmptyEnd } from './tags.js';

/** Gives what replaces a tag: a function, or the name of a method of the hooks' owner. */
export type Hook = ((body: string, sigil: string) => unknown) | string;

export interface HookSettings {
  readonly hooks: Readonly<Record<string, Hook>>;
  /** The hooks' owner. */
  readonly object?: object | undefined;
}

interface Functions {
  readonly helpers: Readonly<Record<string, HelperFunction>>;
  readonly embedTagName: readonly string[];
  embed(name: unknown, args: readonly unknown[]): unknown;
}

function methodOf(object: object | undefined, name: string): HelperFunction {
  if (!object) throw new RenderError(`The hook "${name}" names a method, but there is no object`);
  const method = Reflect.get(object, name) ?? Reflect.get(object, camelCase(name));
  if (typeof method !== 'function') throw new RenderError(`The object has no method "${name}"`);
  return method;
}

function runHook(hook: Hook, object: object | undefined, body: string, sigil: string): unknown {
  const user = `The hook for "${sigil}"`;
  assertSettled(body, user);
  const method = typeof hook === 'string' ? methodOf(object, hook) : hook;
  const result: unknown = Reflect.apply(method, object, [body, sigil]);
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  throw new RenderError(`${user} returned a promise. Make it a component, and use outputAsync()`);
}

/** An argument that is a lone tag is its value, and not text. */
function embedArgument(written: Part<Filled>[]): unknown {
  const parts = trimParts(written);
  const [first] = parts;
  return parts.length === 1 && typeof first === 'object' ? first.value : textOfParts(parts);
}

/** `settings` is read at each tag, so a hook may set further hooks. */
export function fillersOf(settings: HookSettings, functions: Functions): Fillers {
  return {
    hookFor(sigil) {
      const hook = settings.hooks[sigil];
      if (hook === undefined) return undefined;
      return (body) => runHook(hook, settings.object, body, sigil);
    },
    callFunction(name, args) {
      if (functions.embedTagName.includes(name)) {
        const [component, ...values] = args.map(embedArgument);
        return functions.embed(component, values);
      }
      const helper = functions.helpers[name];
      if (!helper) throw new RenderError(`There is no function or helper "${name}"`);
      return helper(...withoutEmptyEnd(args.map(textOfParts)));
    },
  };
}
