import type { Context, Emitter, Liquid, Template, Token } from 'liquidjs';
import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  asTemplateError,
  type Compiled,
  type Place,
  RenderError,
  type Source,
  type TemplateError,
  type TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import type { Engine } from './markup.js';
import type { Scope } from './scope.js';

export interface Parsed extends Compiled {
  readonly object: Template[];
}

interface LiquidFailure extends Error {
  token: Token;
  originalError?: unknown;
}

/** Anything thrown by Liquid or below it. `place` is where the tag at fault starts. */
export function failureAt(
  engine: Engine,
  thrown: unknown,
  place: Place,
  Kind: typeof RenderError | typeof TemplateSyntaxError = RenderError,
): TemplateError {
  if (!engine.LiquidError.is(thrown)) return asTemplateError(thrown, place, Kind);
  const { token, originalError, message } = thrown as LiquidFailure;
  const { source } = place;
  const exact = token.input === source.text ? { source, offset: token.begin } : place;
  if (originalError !== undefined) return failureAt(engine, originalError, exact, Kind);
  const reason = message.replace(/(?:, file:.*)?, line:\d+, col:\d+$/, '');
  return new Kind(reason, { place: exact, cause: thrown });
}

class TextEmitter implements Emitter {
  buffer = '';

  constructor(
    private readonly engine: Engine,
    public nextCheck: number,
  ) {}

  write(value: unknown): void {
    if (typeof value === 'string') {
      this.buffer += value;
      return;
    }
    const plain: unknown = this.engine.toValue(value);
    if (Array.isArray(plain)) for (const item of plain) this.write(item);
    else this.buffer += String(plain ?? '');
  }
}

/**
 * Replaces Liquid's loop over templates, a generator, with a plain one. So an include can run
 * inside `context.within`, an error keeps its own cause, and most of the time is saved.
 */
export function installRenderer(engine: Engine, liquid: Liquid, guard: SizeGuard): void {
  const { toValueSync, Output, TokenKind } = engine;
  const renderTemplates = (templates: Template[], scope: Context, given?: Emitter): string => {
    const emitter = (given as TextEmitter | undefined) ?? new TextEmitter(engine, guard.first);
    scope.renderLimit.check();
    for (const template of templates) {
      const { token } = template;
      try {
        if (token?.kind === TokenKind.HTML) emitter.write(Reflect.get(template, 'str'));
        else if (template instanceof Output)
          emitter.write(toValueSync(template.value.value(scope, false)));
        else {
          const html: unknown = toValueSync(template.render(scope, emitter));
          if (html) emitter.write(html);
          if (scope.breakCalled || scope.continueCalled) break;
        }
      } catch (thrown) {
        // A tag inside the quoted name of a partial is placed by the tag around it.
        if (token?.file === undefined) throw thrown;
        throw failureAt(engine, thrown, placeOf(token, token.file));
      }
    }
    if (emitter.buffer.length > emitter.nextCheck) emitter.nextCheck = guard.check(emitter.buffer);
    return emitter.buffer;
  };
  Object.assign(liquid.renderer, { renderTemplates });

  // The tags for partials and layouts render what these give. A plugin's tag names its file by path.
  const open = (
    name: unknown,
    _sync: boolean,
    file: Source | string,
  ): Pick<Template, 'render'>[] => {
    const from = typeof file === 'string' ? { file: file || undefined, text: '' } : file;
    const render = (scope: Context, emitter: Emitter): void => {
      const { host } = scope as Scope;
      const { object } = host.include<Parsed>(String(name), from).compiled;
      host.within(String(name), () => renderTemplates(object, scope, emitter));
    };
    return [{ render }];
  };
  Object.assign(liquid, { _parsePartialFile: open, _parseLayoutFile: open });
}

function placeOf({ input, begin }: Token, file: string): Place {
  return { source: { file: file || undefined, text: input }, offset: begin };
}
