import {
  asTemplateError,
  type CompileContext,
  type Compiled,
  type RenderContext,
  type TemplateError,
  TemplateNotFoundError,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import type { PetalOptions } from '../options.js';
import { escapeText } from '../parser/text.js';
import type { Use } from '../parser/tree.js';
import type { Scope } from '../runtime/scope.js';

/** Renders a fill, with the variables and at the depth of its slot. */
type RenderFill = (scope: Scope, depth: number) => string;

/** What a file or a macro is rendered with. */
interface State {
  readonly scope: Scope;
  /** The file in which the running code is written, to which `#macro` refers. */
  readonly file: CompiledFile;
  /** 0 for the page. */
  readonly depth: number;
  readonly fills: ReadonlyMap<string, RenderFill> | undefined;
}

export interface CompiledFile extends Compiled {
  /** Renders a macro of the file, or all of it, for an include. */
  renderPart(macro: string | undefined, context: RenderContext, state: Omit<State, 'file'>): string;
}

/** The failure that a template may go on after. A limit that was passed always ends the render. */
export function recoverFrom(thrown: unknown): TemplateError {
  const error = asTemplateError(thrown);
  if (error.limit) throw error;
  return error;
}

/** The page shows the cause, but not the server's folders or the template's text. */
function commentFor({ file, line, reason }: TemplateError): string {
  const name = file?.split(/[\\/]/).at(-1);
  const place = name !== undefined && line !== undefined ? `${name}:${line}: ` : '';
  const message = place + reason.replace(/\. Tried:\n.*/s, '');
  return `<!--\n${escapeText(message)
    .replaceAll('>', '&gt;')
    .replace(/-(?=-)/g, '- ')}\n-->`;
}

/** `state` is the one that the included part gets, but still names the calling file. */
export function renderUse(
  { file, macro, at }: Use,
  options: PetalOptions,
  context: RenderContext,
  state: State,
): string {
  if (state.depth > options.max_includes) return `ERROR: MAX_INCLUDES : ${state.depth}`;
  try {
    const target =
      file === '' ? state.file : context.include<CompiledFile>(file, at.source).compiled;
    const name = macro === undefined ? file : `${file}#${macro}`;
    return context.within(name, () => target.renderPart(macro, context, state));
  } catch (thrown) {
    if (options.error_on_include_error) throw thrown;
    return commentFor(recoverFrom(thrown));
  }
}

/** The output of the call's fill for a slot. As in Petal, one that fails counts as empty. */
export function renderFill(
  name: string,
  options: PetalOptions,
  scope: Scope,
  state: State,
): string {
  try {
    return state.fills?.get(name)?.(scope.copy(), state.depth) ?? '';
  } catch (thrown) {
    if (options.error_on_include_error) throw thrown;
    recoverFrom(thrown);
    return '';
  }
}

export function climbs({ file }: Use): boolean {
  return file.startsWith('.') && file.split('/').includes('..');
}

/** A name that climbs above the base directory is a fault of the template that holds it. */
export function checkClimb({ file, at }: Use, context: CompileContext): void {
  try {
    context.read(file, at);
  } catch (thrown) {
    // Any other failure is the included file's, and shows when the include is reached.
    if (!(thrown instanceof TemplateNotFoundError)) return;
    if (thrown.refused.length < thrown.tried.length) return;
    throw new TemplateSyntaxError(`"${file}" climbs above the base directory`, { place: at });
  }
}
