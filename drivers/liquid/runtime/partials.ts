import type { Context, Emitter, Liquid, Template } from 'liquidjs';
import {
  asTemplateError,
  type CompileContext,
  type Compiled,
  type Included,
  type IncludeReference,
  type IncludeRole,
  type Limits,
  limitError,
  type RenderContext,
  type Source,
} from '../../../src/core/driver-kit.js';
import { templateName } from '../../shared/includes.js';
import type { Renders } from './renders.js';
import { hostOf, type Scope } from './scope.js';
import { WRITER, type Write, type Writer } from './writers.js';

export interface Parsed extends Compiled {
  readonly object: Template[];
}

const NO_SOURCE: Source = { file: undefined, text: '' };

/** A name such as `./nav` that is not beside its template is looked for as if it stood in no file. */
function find(
  host: RenderContext,
  name: string,
  from: Source,
  role: IncludeRole,
): Included<Parsed> {
  return (
    host.includeIfExists<Parsed>(name, from, role) ??
    host.includeIfExists<Parsed>(name, NO_SOURCE, role) ??
    host.include<Parsed>(name, from, role)
  );
}

/** Whether only the second look of `find` has the template, which `check` would not take. */
export function isFoundElsewhere(
  { name, place, role }: IncludeReference,
  context: CompileContext,
): boolean {
  if (!name.startsWith('.') || context.readIfExists(name, place.source, role)) return false;
  return context.readIfExists(name, NO_SOURCE, role) !== undefined;
}

interface PartialSetting {
  limits: Limits;
  write: Write;
}

/** What Liquid is given for a file: a template that looks it up, as part of the render that it is in. */
class NamedTemplate {
  readonly [WRITER]: Writer = this.render;

  constructor(
    private readonly setting: PartialSetting,
    private readonly name: string,
    private readonly from: Source,
    private readonly role: IncludeRole,
  ) {}

  render(context: Context, emitter: Emitter): Promise<void> | undefined {
    const { name, setting } = this;
    const host = hostOf(context);
    const scope = (context as Scope).own;
    const { object } = find(host, name, this.from, this.role).compiled;
    if (scope.depth >= setting.limits.includeDepth) {
      throw limitError('includeDepth', setting.limits);
    }
    let waiting: Promise<unknown> | undefined;
    scope.depth++;
    try {
      waiting = host.within(name, setting.write, object, scope, emitter);
    } finally {
      if (!waiting) scope.depth--;
    }
    return waiting && this.leaveAfter(waiting, scope);
  }

  private async leaveAfter(waiting: Promise<unknown>, scope: Scope): Promise<void> {
    try {
      await waiting;
    } catch (thrown) {
      throw asTemplateError(thrown).addStep('include', this.name);
    } finally {
      scope.depth--;
    }
  }
}

/** Our tags know their source. A plugin's tag names its file by path, if at all. */
function sourceOf(file: Source | string | undefined): Source {
  if (typeof file === 'object') return file;
  return file ? { file, text: '' } : NO_SOURCE;
}

/** Sends each way in which the instance loads a file to the templates of the render. */
export function installPartials(
  liquid: Liquid,
  write: Write,
  renders: Renders,
  limits: Limits,
): void {
  const setting = { limits, write };
  const opener =
    (role: IncludeRole) =>
    (name: unknown, _sync: boolean, file?: Source | string): NamedTemplate[] => {
      const text = typeof name === 'object' ? String(name) : templateName(name);
      return [new NamedTemplate(setting, text, sourceOf(file), role)];
    };
  /** A plugin learns at once that there is no such template. */
  const open = (name: unknown, type?: string, file?: string): NamedTemplate[] => {
    const role = type === 'layouts' ? 'layout' : 'partial';
    const [text, from] = [templateName(name), sourceOf(file)];
    if (renders.current) find(renders.current, text, from, role);
    return [new NamedTemplate(setting, text, from, role)];
  };
  Object.assign(liquid, {
    _parsePartialFile: opener('partial'),
    _parseLayoutFile: opener('layout'),
    _parseFile: (name: unknown, _sync: boolean, type?: string, file?: string) =>
      open(name, type, file),
    parseFile: async (name: unknown, type?: string) => open(name, type),
    parseFileSync: (name: unknown, type?: string) => open(name, type),
  });
}
