import type { Limits } from '../../config/limits.js';
import { excerpt, isSameSource, lineAndColumn, type Place, type Source } from './source.js';

interface Position {
  file?: string | undefined;
  line?: number | undefined;
  column?: number | undefined;
}

/** One step on the way out from a fault: `name` was included, embedded or used as a layout here. */
export interface ChainStep extends Position {
  kind: 'include' | 'embed' | 'layout';
  name: string;
}

export interface ErrorDetails {
  place?: Place | undefined;
  cause?: unknown;
  limit?: keyof Limits | undefined;
}

export const REFUSED = ' (refused: ';
const STEPS_SHOWN = 10;
const STEP_WORDS = { include: 'include', embed: 'component', layout: 'layout' };

function describePosition({ file, line, column }: Position): string {
  if (file === undefined && line === undefined) return '';
  return [file ?? '(string)', line, column].filter((part) => part !== undefined).join(':');
}

function describeStep(step: ChainStep): string {
  const position = describePosition(step);
  return `  in ${STEP_WORDS[step.kind]} "${step.name}"${position && `, from ${position}`}`;
}

/** Every failure of anytemplate. */
export class TemplateError extends Error {
  override name = 'TemplateError';
  /** The cause in words, without the position, the line and the chain that `message` adds. */
  readonly reason: string;
  /** The driver of the template at fault. */
  type: string | undefined;
  file: string | undefined;
  line: number | undefined;
  column: number | undefined;
  /** The includes and embeds that led here, innermost first. */
  readonly chain: ChainStep[] = [];
  /** The key of `limits` that was passed, if that is the fault. */
  readonly limit: keyof Limits | undefined;
  #excerpt: string | undefined;
  /** The source in which the newest position (the error's own, or its last step's) lies. */
  #placedIn: Source | undefined;

  constructor(reason: string, { place, cause, limit }: ErrorDetails = {}) {
    super(reason, cause === undefined ? undefined : { cause });
    this.reason = reason;
    this.limit = limit;
    if (place) this.locate(place);
  }

  /**
   * Says where the fault is or, after `addStep`, where that step was taken. The first answer
   * stands, so every layer that an error passes can offer what it knows.
   */
  locate(place: Place): this {
    const { source, offset } = place;
    const target: Position = this.chain.at(-1) ?? this;
    if (target.line !== undefined) return this;
    if (this.#placedIn && !isSameSource(this.#placedIn, source)) return this;
    const { line, column } = offset === undefined ? place : lineAndColumn(source, offset);
    Object.assign(target, { file: source.file, line, column });
    if (target === this && line !== undefined) this.#excerpt = excerpt(source.text, line, column);
    this.#placedIn = source;
    return this.#rewrite();
  }

  /** Records that the error is leaving an include, a component or a layout. */
  addStep(kind: ChainStep['kind'], name: string): this {
    this.chain.push({ kind, name });
    this.#placedIn = undefined;
    return this.#rewrite();
  }

  #rewrite(): this {
    const position = describePosition(this);
    const lines = [position ? `${position}: ${this.reason}` : this.reason];
    if (this.#excerpt) lines.push(this.#excerpt);
    lines.push(...this.chain.slice(0, STEPS_SHOWN).map(describeStep));
    if (this.chain.length > STEPS_SHOWN) {
      lines.push(`  and ${this.chain.length - STEPS_SHOWN} more`);
    }
    const frames = this.stack?.slice(this.stack.indexOf(this.message) + this.message.length);
    this.message = lines.join('\n');
    this.stack = `${this.name}: ${this.message}${frames ?? ''}`;
    return this;
  }
}

export class ConfigError extends TemplateError {
  override name = 'ConfigError';
  /** The key at fault, such as `drivers.handlebars.strict`. */
  readonly path: string;

  constructor(path: string, reason: string, details?: ErrorDetails) {
    super(path ? `Config "${path}": ${reason}` : `Config: ${reason}`, details);
    this.path = path;
  }
}

export class TemplateNotFoundError extends TemplateError {
  override name = 'TemplateNotFoundError';
  /** The paths that were tried, each with the reason if it was refused. */
  readonly tried: readonly string[];

  constructor(template: string, tried: readonly string[], details?: ErrorDetails) {
    const list = tried.map((path) => `\n    ${path}`).join('');
    super(`Template "${template}" not found${list && `. Tried:${list}`}`, details);
    this.tried = tried;
  }

  /** Those of `tried` that lay outside the include paths. */
  get refused(): string[] {
    return this.tried.filter((path) => path.includes(REFUSED));
  }
}

export class TemplateSyntaxError extends TemplateError {
  override name = 'TemplateSyntaxError';
}

export class RenderError extends TemplateError {
  override name = 'RenderError';
}

export class ComponentError extends TemplateError {
  override name = 'ComponentError';
  readonly component: string;

  constructor(component: string, reason: string, details?: ErrorDetails) {
    super(reason, details);
    this.component = component;
  }
}
