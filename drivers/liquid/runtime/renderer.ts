import type { Context, Emitter, Template } from 'liquidjs';
import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import { refusePromise } from '../../../src/core/driver-kit.js';
import type { Engine, Steps } from '../engine.js';
import { failureIn } from './failures.js';
import type { Renders } from './renders.js';
import { isOwnScope, type Scope, type Scopes } from './scope.js';
import { type Soon, stepsTo } from './waiting.js';
import { WRITER, type Writer, type WriterSetting, writerFor } from './writers.js';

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

interface RendererSetting extends WriterSetting {
  scopes: Scopes;
  renders: Renders;
  guard: SizeGuard;
}

/**
 * Takes the place of Liquid's loop over templates, a generator. So a partial can run inside
 * `context.within`, an error keeps its own cause, and most of the time is saved.
 */
export class Renderer {
  constructor(private readonly setting: RendererSetting) {}

  /** What tags and plugins call. Liquid's own tags run what they are given at once. */
  renderTemplates(templates: Template[], context: Context, emitter?: Emitter): Steps {
    if (!isOwnScope(context)) return this.forPlugin(templates, context, emitter);
    return stepsTo(this.text(templates, context, emitter));
  }

  text(templates: Template[], scope: Scope, given?: Emitter): Soon<string> {
    const emitter = given ?? new TextEmitter(this.setting.engine, this.setting.guard.first);
    const waiting = this.write(templates, scope, emitter);
    return waiting ? waiting.then(() => emitter.buffer) : emitter.buffer;
  }

  /** Gives a promise only if it has to wait. */
  readonly write = (
    templates: Template[],
    scope: Scope,
    emitter: GuardedEmitter,
    first = 0,
  ): Promise<unknown> | undefined => {
    const { engine, guard } = this.setting;
    scope.renderLimit.check(0);
    for (let index = first; index < templates.length; index++) {
      const template = templates[index] as Template & { [WRITER]?: Writer };
      template[WRITER] ??= writerFor(template, this.setting, this.write);
      try {
        const waiting = template[WRITER](scope, emitter);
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
  };

  private *forPlugin(templates: Template[], context: Context, emitter?: Emitter): Steps {
    const { scopes, renders } = this.setting;
    const scope = scopes.of(context);
    return yield renders.resume(scope.host, () => this.text(templates, scope, emitter));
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
}
