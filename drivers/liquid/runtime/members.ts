import type { Context } from 'liquidjs';
import { memberKind } from '../../../src/compiler/runtime/members.js';
import { assertSettled } from '../../../src/core/driver-kit.js';
import type { Engine } from '../engine.js';
import type { Markups } from './markup.js';
import { onceKnown } from './waiting.js';

export type Key = string | number;

type Members = Record<Key, unknown>;
type Reader = Context & { readonly view: Context };

interface MemberSetting {
  engine: Engine;
  markups: Markups;
  /** Whether getters and methods of the application's classes are read, which Liquid does not do. */
  readsClasses: boolean;
  escapes: boolean;
}

/** Liquid calls what it finds, so the members of JavaScript's own classes are left out. */
function isInherited(owner: object, key: string): boolean {
  const kind = memberKind(owner, key);
  return kind === 'class' || (kind === 'own' && !Object.hasOwn(owner, key));
}

function calledIfMethod(owner: object, member: unknown): unknown {
  return typeof member === 'function' ? member.call(owner) : member;
}

/** Gives the function for one step of a path. Its result may be one that Liquid has to wait for. */
export function memberReader(
  setting: MemberSetting,
): (context: Reader, owner: unknown, key: Key) => unknown {
  const { engine, markups, readsClasses, escapes } = setting;
  const stock = engine.Context.prototype;

  /** Older versions have no method for one step. */
  function byLiquid(context: Context, owner: unknown, key: Key): unknown {
    if (stock.readProperty) return stock.readProperty.call(context, owner as object, key);
    return stock._getFromScope.call(context, owner, [key], false);
  }

  function ofDrop(context: Reader, drop: object, key: Key): unknown {
    if (key in Object.prototype) return undefined;
    // `liquidMethodMissing` is given the context.
    const value = byLiquid(key in drop ? context : context.view, drop, key);
    const isParentBlock = escapes && key === 'super' && 'superBlockRender' in drop;
    if (!isParentBlock) return value;
    return onceKnown(value, (html) => (typeof html === 'string' ? markups.fromHtml(html) : html));
  }

  function ofAnything(context: Reader, owner: unknown, givenKey: Key): unknown {
    const key = markups.plain(givenKey) as Key;
    const text = markups.of(owner)?.text ?? owner;
    if (typeof text !== 'object' || text === null) {
      assertSettled(text, 'A path');
      return byLiquid(context, text, key);
    }
    if (text instanceof engine.Drop) return ofDrop(context, text, key);
    if (
      readsClasses &&
      typeof key === 'string' &&
      !('toLiquid' in text) &&
      isInherited(text, key)
    ) {
      const member = calledIfMethod(text, (text as Members)[key]);
      if (member !== undefined) return member;
    }
    return byLiquid(context, text, key);
  }

  return (context, owner, key) => {
    if (typeof owner !== 'object' || owner === null || typeof key !== 'string') {
      return ofAnything(context, owner, key);
    }
    const isUsual = (owner as Members).toLiquid === undefined && Object.hasOwn(owner, key);
    if (!isUsual) return ofAnything(context, owner, key);
    const member = (owner as Members)[key];
    const isMissing = member === undefined && owner instanceof engine.Drop;
    return isMissing ? byLiquid(context.view, owner, key) : calledIfMethod(owner, member);
  };
}
