import type { Context, Emitter, Output, Template } from 'liquidjs';
import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import { refusePromise } from '../../../src/core/driver-kit.js';
import type { Engine, Steps } from '../engine.js';
import { failureIn } from './failures.js';
import type { Renders } from './renders.js';
import { isOwnScope, type Scope, type Scopes } from './scope.js';
import { type Soon, settle } from './waiting.js';

/** Liquid and plugins have emitters too. */
interface GuardedEmitter extends Emitter {
  nextCheck?: number;
}

class TextEmitter implements GuardedEmitter {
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
    refusePromise(plain, 'A list that is printed whole');
    if (Array.isArray(plain)) for (const item of plain) this.write(item);
    else this.buffer += String(plain ?? '');
  }
}

interface RendererSetting {
  engine: Engine;
  scopes: Scopes;
  renders: Renders;
  guard: SizeGuard;
  /** The classes of the tags that know about markup. Any other is a plugin's. */
  ownTags: ReadonlySet<unknown>;
}

/**
 * Takes the place of Liquid's loop over templates, a generator. So a partial can run inside
 * `context.within`, an error keeps its own cause, and most of the time is saved.
 */
export class Renderer {
  constructor(private readonly setting: RendererSetting) {}

  /** What tags and plugins call. */
  *renderTemplates(templates: Template[], context: Context, emitter?: Emitter): Steps {
    if (isOwnScope(context)) return yield this.text(templates, context, emitter);
    const scope = this.setting.scopes.of(context);
    return yield this.setting.renders.resume(scope.host, () =>
      this.text(templates, scope, emitter),
    );
  }

  text(templates: Template[], scope: Scope, given?: Emitter): Soon<string> {
    const emitter = given ?? new TextEmitter(this.setting.engine, this.setting.guard.first);
    const waiting = this.write(templates, scope, emitter);
    return waiting ? waiting.then(() => emitter.buffer) : emitter.buffer;
  }

  /** Gives a promise only if it has to wait. */
  write(
    templates: Template[],
    scope: Scope,
    emitter: GuardedEmitter,
    first = 0,
  ): Promise<unknown> | undefined {
    const { engine, guard } = this.setting;
    scope.renderLimit.check(0);
    for (let index = first; index < templates.length; index++) {
      const template = templates[index] as Template;
      try {
        const waiting = this.writeOne(template, scope, emitter);
        if (waiting) return this.writeAfter(waiting, templates, index, scope, emitter);
      } catch (thrown) {
        throw failureIn(engine, thrown, template.token);
      }
      if (scope.breakCalled || scope.continueCalled) break;
    }
    if (emitter.buffer?.length > (emitter.nextCheck ?? guard.first)) {
      emitter.nextCheck = guard.check(emitter.buffer);
    }
    return undefined;
  }

  private writeAfter(
    waiting: Promise<unknown>,
    templates: Template[],
    index: number,
    scope: Scope,
    emitter: Emitter,
  ): Promise<unknown> {
    return scope.after(
      waiting,
      () => {
        const isStopped = scope.breakCalled || scope.continueCalled;
        return this.write(templates, scope, emitter, isStopped ? templates.length : index + 1);
      },
      (thrown) => {
        throw failureIn(this.setting.engine, thrown, templates[index]?.token);
      },
    );
  }

  private writeOne(
    template: Template,
    scope: Scope,
    emitter: Emitter,
  ): Promise<unknown> | undefined {
    const { engine, ownTags } = this.setting;
    if (template.token?.kind === engine.TokenKind.HTML) {
      emitter.write((template as Template & { str: string }).str);
      return undefined;
    }
    if (template instanceof engine.Output) {
      return this.print((template as Output).value.value(scope, false), scope, emitter);
    }
    const context = ownTags.has(template.constructor) ? scope : scope.view;
    const html = settle(template.render(context, emitter), scope);
    if (html instanceof Promise) return html.then((late) => late && emitter.write(late));
    if (html) emitter.write(html);
    return undefined;
  }

  private print(given: unknown, scope: Scope, emitter: Emitter): Promise<unknown> | undefined {
    let value = settle(given, scope);
    if (typeof value === 'object') value = settle(this.setting.engine.toValue(value), scope);
    if (value instanceof Promise) return scope.after(value, (v) => this.print(v, scope, emitter));
    emitter.write(value);
    return undefined;
  }
}
