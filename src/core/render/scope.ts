import type { Settings } from '../lookup/settings.js';
import type { Template } from '../template.js';
import type { LoadOptions, SignalSource } from '../types.js';
import { type Lifetime, signalFrom } from './lifetime.js';
import type { Origin, Pending } from './pending.js';
import { Slots } from './slots.js';

/** How a render reaches the other templates and the components of its `Templates`. */
export interface Loader {
  readonly settings: Settings;
  load(template: string | LoadOptions, scope?: Scope): Template;
  embed(scope: Scope, name: string, args: readonly unknown[], origin: Origin): string;
}

/** All that a render or a component inherits from the render that it is part of. */
export interface Scope {
  readonly loader: Loader;
  /** Those of a page that was loaded with config of its own. Its components go before the loader's. */
  readonly settings: Settings | undefined;
  /** The options of the page's load that also hold for the loads of its components. */
  readonly options: LoadOptions | undefined;
  /** The template with the embed tag. */
  readonly containing: Template | undefined;
  readonly app: unknown;
  readonly signal: SignalSource | undefined;
  readonly lifetime: Lifetime | undefined;
  /** Where to leave a result that is still to come. A synchronous render has none. */
  readonly pending: Pending | undefined;
  /** The number of components around this point. */
  readonly depth: number;
  /** Their names, and those of the components in whose async code this render was started. */
  readonly lineage: readonly string[];
  /** Whether it renders for a component, and so gets no default layout. */
  readonly isComponent: boolean;
  /** What the whole render has used of `limits.expansion`. */
  readonly budget: { spent: number };
  readonly slots: Slots;
}

/*
 * A component may render through the `Templates` instead of its context, and such a render is told
 * nothing. To stop a cycle all the same, the running component is remembered here, and past an
 * `await` by the host.
 */
let onStack: Scope | undefined;

/** Calls a component, so that the renders that it starts count as lying inside it. */
export function runIn<Result>(scope: Scope, call: () => Result): Result {
  const { trail } = scope.loader.settings.host;
  const before = onStack;
  onStack = scope;
  try {
    return trail ? trail.run(scope, call) : call();
  } finally {
    onStack = before;
  }
}

export function isForComponent(scope: Scope | undefined): boolean {
  return scope ? scope.isComponent : onStack !== undefined;
}

/** A signal for one component or helper. */
export function signalIn({ lifetime, signal }: Scope): AbortSignal {
  return lifetime?.newSignal() ?? signalFrom(signal) ?? new AbortController().signal;
}

const NO_NAMES: readonly string[] = [];

/** The scope of a render that was started through `Templates` or a `Template` of its own. */
export function outermostScope(
  loader: Loader,
  signal?: SignalSource,
  pending?: Pending,
  lifetime?: Lifetime,
): Scope {
  const before = onStack ?? (loader.settings.host.trail?.current() as Scope | undefined);
  const lineage = before?.lineage ?? NO_NAMES;
  // Unrelated work may follow from a component, such as all that uses a connection that it opened.
  const isCycle = lineage.length > 1 && new Set(lineage).size < lineage.length;
  const around = onStack ?? (isCycle ? before : undefined);
  return {
    loader,
    settings: undefined,
    options: undefined,
    containing: undefined,
    app: undefined,
    signal,
    lifetime,
    pending,
    depth: around?.depth ?? 0,
    lineage,
    isComponent: onStack !== undefined,
    budget: around?.budget ?? { spent: 0 },
    slots: onStack?.slots ?? new Slots(),
  };
}
