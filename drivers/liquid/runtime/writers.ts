import type { Emitter, Hash, IfTag, Liquid, Output, Template, Value } from 'liquidjs';
import type { Engine } from '../engine.js';
import type { Markups } from './markup.js';
import type { Scope } from './scope.js';
import { settle } from './waiting.js';

/** Renders one piece of a template. Gives a promise only if it has to wait. */
export type Writer = (scope: Scope, emitter: Emitter) => Promise<unknown> | undefined;

export type Write = (templates: Template[], scope: Scope, emitter: Emitter) => ReturnType<Writer>;

export const WRITER: unique symbol = Symbol('writer');

export interface WriterSetting {
  engine: Engine;
  markups: Markups;
  /** The classes of the tags that know about markup. Any other is a plugin's. */
  ownTags: ReadonlySet<unknown>;
}

function textWriter(text: string): Writer {
  return (_, emitter) => {
    emitter.write(text);
    return undefined;
  };
}

/** The names of a value such as `user.name`, which has no operator, filter or computed key. */
function fixedPath({ initial, filters }: Value, { TypeGuards }: Engine): string[] | undefined {
  const [token, other] = initial.postfix;
  if (other || filters.length > 0 || !TypeGuards.isPropertyAccessToken(token)) return undefined;
  const names = token.props.filter(TypeGuards.isWordToken).map(({ content }) => content);
  return !token.variable && names.length === token.props.length ? names : undefined;
}

function outputWriter({ value: whole }: Output, { engine, markups }: WriterSetting): Writer {
  const { html } = markups;
  // Liquid has added the escaping as a last filter, which is quicker called directly.
  const escapes = Reflect.get(whole.filters.at(-1) ?? {}, 'handler') === html;
  const value: Value = Object.assign(Object.create(engine.Value.prototype), whole);
  if (escapes) Object.assign(value, { filters: whole.filters.slice(0, -1) });
  const path = fixedPath(value, engine);

  function print(given: unknown, scope: Scope, emitter: Emitter): Promise<unknown> | undefined {
    let known = given;
    if (typeof known === 'object') {
      known = settle(known, scope);
      // The value of a drop may be a promise too.
      if (!markups.of(known)) known = settle(engine.toValue(known), scope);
      if (known instanceof Promise)
        return scope.after(known, (late) => print(late, scope, emitter));
    }
    emitter.write(escapes ? html(known) : known);
    return undefined;
  }

  return (scope, emitter) => {
    // Liquid knows the column of a variable that is missing.
    const given = path && !scope.strictVariables ? scope._get(path) : value.value(scope, false);
    return print(given, scope, emitter);
  };
}

function tagWriter(tag: Template, isOwn: boolean): Writer {
  return (scope, emitter) => {
    const html = settle(tag.render(isOwn ? scope : scope.view, emitter), scope);
    if (html instanceof Promise) return html.then((late) => late && emitter.write(late));
    if (html) emitter.write(html);
    return undefined;
  };
}

/** `if` and a plain `render` are in every row of a list, and their generators take a fifth of the time. */
function ifWriter(tag: IfTag, { engine }: WriterSetting, write: Write): Writer {
  const { branches, elseTemplates = [] } = tag;
  function chooseFrom(index: number, scope: Scope, emitter: Emitter): ReturnType<Writer> {
    const branch = branches[index];
    if (!branch) return write(elseTemplates, scope, emitter);
    return choose(branch.value.value(scope, scope.opts.lenientIf), index, scope, emitter);
  }
  function choose(
    given: unknown,
    index: number,
    scope: Scope,
    emitter: Emitter,
  ): ReturnType<Writer> {
    const known = settle(engine.toValue(settle(given, scope)), scope);
    if (known instanceof Promise)
      return scope.after(known, (late) => choose(late, index, scope, emitter));
    if (!engine.isTruthy(known, scope)) return chooseFrom(index + 1, scope, emitter);
    return write(branches[index]?.templates ?? [], scope, emitter);
  }
  return (scope, emitter) => chooseFrom(0, scope, emitter);
}

/** The fields of a `render` tag. Versions differ in the name for `for`. */
interface RenderFields {
  liquid: Liquid;
  file: unknown;
  currentFile: string;
  hash: Hash;
  with?: unknown;
  for?: unknown;
  forBinding?: unknown;
}

function renderWriter(tag: RenderFields, write: Write): Writer | undefined {
  const { liquid, file, hash } = tag;
  if (!file || typeof file !== 'string' || tag.with || tag.for || tag.forBinding) return undefined;
  const partial = liquid._parsePartialFile(file, true, tag.currentFile) as unknown as Template[];
  function enter(variables: unknown, scope: Scope, emitter: Emitter): ReturnType<Writer> {
    if (variables instanceof Promise)
      return scope.after(variables, (late) => enter(late, scope, emitter));
    const child = scope.spawn() as Scope;
    const bottom = child.bottom() as Record<string, unknown>;
    for (const name in variables as object) bottom[name] = (variables as typeof bottom)[name];
    return write(partial, child, emitter);
  }
  return (scope, emitter) => enter(settle(hash.render(scope), scope), scope, emitter);
}

export function writerFor(template: Template, setting: WriterSetting, write: Write): Writer {
  const { engine, ownTags } = setting;
  if (template.token?.kind === engine.TokenKind.HTML) {
    return textWriter(Reflect.get(template, 'str'));
  }
  if (template instanceof engine.Output) return outputWriter(template, setting);
  const isOwn = ownTags.has(template.constructor);
  if (isOwn && template instanceof engine.IfTag) return ifWriter(template, setting, write);
  const isRender = isOwn && template instanceof engine.RenderTag;
  const shortcut = isRender && renderWriter(template as object as RenderFields, write);
  return shortcut || tagWriter(template, isOwn);
}
