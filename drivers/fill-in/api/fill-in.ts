import {
  ConfigError,
  type LoadOptions,
  type Template,
  type Templates,
} from '../../../src/core/driver-kit.js';
import type { FillInProgram, Session } from '../driver.js';
import { isSigil, SIGIL_RULE } from '../options.js';
import type { Hook } from '../runtime/fillers.js';

function loadOptionsOf(template: string | LoadOptions): LoadOptions {
  const given = typeof template === 'string' ? { file: template } : template;
  // Hooks are set after loading, so only the render can tell that a tag has none.
  const drivers = {
    ...given.drivers,
    'fill-in': { ...given.drivers?.['fill-in'], checkTags: false },
  };
  const empty = given.file === 'null' && { file: undefined, string: '' };
  return { ...given, ...empty, type: 'fill-in', drivers };
}

function outputIn(session: Session, template: Template, params?: object): string {
  const { sessions } = template.object as FillInProgram;
  // A hook may interpret its own template again.
  const isOutermost = !sessions.has(template);
  sessions.set(template, session);
  try {
    return template.output(params);
  } finally {
    if (isOutermost) sessions.delete(template);
  }
}

/** A template with hooks, an owner for them and properties of its own, over those of the config. */
export class FillIn {
  /** Its params, text and file name are here. */
  readonly template: Template;
  readonly #loadWithoutLayout: () => Template;
  readonly #settings: { hooks: Record<string, Hook>; object: object | undefined };
  readonly #properties: Map<string, unknown>;

  /** `template` is what `views.load` takes. The name `null` is an empty template. */
  constructor(views: Templates, template: string | LoadOptions) {
    const loadOptions = loadOptionsOf(template);
    this.template = views.load(loadOptions);
    this.#loadWithoutLayout = () => views.load({ ...loadOptions, layout: false });
    const { hooks, object, properties } = (this.template.object as FillInProgram).options;
    this.#settings = { hooks: { ...hooks }, object };
    this.#properties = new Map(Object.entries(properties));
  }

  hook(sigil: string): Hook | undefined;
  hook(sigil: string, hook: Hook): this;
  hook(sigil: string, hook?: Hook): this | Hook | undefined {
    if (!isSigil(sigil)) throw new ConfigError(`hooks.${sigil}`, SIGIL_RULE);
    if (hook === undefined) return this.#settings.hooks[sigil];
    if (typeof hook !== 'function' && typeof hook !== 'string') {
      throw new ConfigError(`hooks.${sigil}`, 'Expected a function or a method name');
    }
    this.#settings.hooks[sigil] = hook;
    return this;
  }

  /** The hooks' owner: a hook that is a name is a method of it. */
  object(): object | undefined;
  object(owner: object): this;
  object(owner?: object): this | object | undefined {
    if (owner === undefined) return this.#settings.object;
    this.#settings.object = owner;
    return this;
  }

  /** Storage that the engine never reads. */
  property(name: string): unknown;
  property(name: string, value: unknown): this;
  property(name: string, ...given: unknown[]): unknown {
    if (given.length === 0) return this.#properties.get(name);
    this.#properties.set(name, given[0]);
    return this;
  }

  interpret(params?: object): string {
    return outputIn({ settings: this.#settings }, this.template, params);
  }

  /** Writes each piece as soon as it is certain, so without a layout or `postProcess` changes. */
  interpretAndPrint(
    params: object = {},
    write: (piece: string) => void = (piece) => process.stdout.write(piece),
  ): void {
    const all = this.template.param(params).getParamHash();
    outputIn({ settings: this.#settings, write }, this.#loadWithoutLayout(), all);
  }
}
