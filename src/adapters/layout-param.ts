import { isLayout } from '../../config/schema.js';
import { RenderError } from '../core/errors.js';
import { assignParams, setParam } from '../core/render/params.js';
import type { Params } from '../core/template.js';
import type { LoadOptions } from '../core/types.js';

function paramIn(params: object | undefined, name: string): unknown {
  return params instanceof Map ? params.get(name) : (params as Params | undefined)?.[name];
}

/** Gives a load the layout that the param `name` chooses, unless the load names one itself. */
export function applyLayoutParam(
  options: LoadOptions,
  params: object | undefined,
  name: string,
): void {
  const given = paramIn(params, name);
  if (given !== undefined) {
    // As a local too, it is no unused param to an engine that refuses those.
    const locals = assignParams({}, options.locals ?? {});
    setParam(locals, name, given);
    options.locals = locals;
  }
  const choice = paramIn(options.locals, name);
  if (options.layout !== undefined || choice === undefined || choice === true) return;
  const layout = choice || false;
  if (!isLayout(layout)) {
    throw new RenderError(`The param "${name}" must be a layout's name, a list of them, or false`);
  }
  options.layout = layout as string | string[] | false;
  options.confineLayout = true;
}
