import type { Params } from '../../../../src/core/driver-kit.js';
import { customFilter } from './filters.js';
import { assignPath, readPath } from './paths.js';
import type { Render } from './render.js';

/** What a plugin and the factory of a dynamic filter get first, as in Perl. */
export interface AppContext {
  /** The per-request object given to `load`. */
  readonly app: unknown;
  readonly stash: {
    get(path: string): unknown;
    set(path: string, value: unknown): void;
  };
  include(name: string, params?: Params): unknown;
  process(name: string, params?: Params): unknown;
  /** For the rest of this render. */
  defineFilter(name: string, filter: (text: string, ...args: never[]) => unknown): void;
}

export function createAppContext(render: Render): AppContext {
  const { templates, data, filters } = render;
  return {
    app: render.context.app,
    stash: {
      get: (path) => data.argument(readPath(render, [[path]])),
      set: (path, value) => void assignPath(render, [[path]], value),
    },
    include: (name, params) => render.captured(templates.include([name], params)),
    process: (name, params) => render.captured(templates.process([name], params)),
    defineFilter: (name, filter) => filters.define(name, customFilter(render, filter)),
  };
}
