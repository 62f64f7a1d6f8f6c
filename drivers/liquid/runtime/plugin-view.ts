import type { Context } from 'liquidjs';
import type { Markups } from './markup.js';
import { isSteps, onceKnown } from './waiting.js';

interface Viewed extends Context {
  readonly view: Context;
  ownEnvironments(): void;
}

/** The methods of a context that give the value of a path. */
const READING = new Set<unknown>(['get', 'getSync', 'getFromScope', '_get', '_getFromScope']);

/** A context as LiquidJS alone would give it to a plugin: without markup, and free to change. */
export function pluginView<Own extends Viewed>(context: Own, markups: Markups): Own {
  const plain = (value: unknown): unknown => markups.plain(value);
  const variables = (holder: object): object =>
    new Proxy(holder, { get: (target, name) => plain(Reflect.get(target, name)) });

  function resultOf(method: string | symbol, result: unknown): unknown {
    if (READING.has(method)) return isSteps(result) ? onceKnown(result, plain) : plain(result);
    if (method === 'spawn') return (result as Viewed).view;
    if (method === 'bottom') return variables(result as object);
    return method === 'getAll' ? plain(markups.holding(result as object)) : result;
  }

  return new Proxy(context, {
    get(_, name): unknown {
      if (name === 'environments') context.ownEnvironments();
      const member: unknown = Reflect.get(context, name);
      if (name === 'scopes') {
        return new Proxy(member as object[], {
          get(list, index): unknown {
            const item: unknown = Reflect.get(list, index);
            return typeof item === 'object' && item !== null ? variables(item) : item;
          },
        });
      }
      if (typeof member !== 'function' || name === 'constructor') return member;
      return (...args: unknown[]): unknown => resultOf(name, member.apply(context, args));
    },
  });
}
