import { TemplateError } from '../../src/core/driver-kit.js';
import { keyOf } from './options/settings.js';
import { LOOP_VARIABLES, type Mention, type Scope } from './runtime/scope.js';

/** A name, or the names of the loops around it and then its own. */
type NamePath = string | readonly string[];

/** HTML::Template's `query`. */
export interface Query {
  /** The names of the top level. */
  (): string[];
  (question: { name: NamePath }): 'VAR' | 'LOOP' | undefined;
  /** The names inside a loop. */
  (question: { loop: NamePath }): string[] | undefined;
  (option: 'name', path: NamePath): 'VAR' | 'LOOP' | undefined;
  (option: 'loop', path: NamePath): string[] | undefined;
}

function namesIn({ mentions, settings, loop }: Scope): string[] {
  const isNative = settings.flavour === 'native';
  const names = [...mentions.values()]
    .filter(({ isWhole }) => isWhole)
    .map(({ key, spelling }) => (isNative ? spelling : key));
  return loop && settings.loopContextVars && !isNative ? [...names, ...LOOP_VARIABLES] : names;
}

function find(top: Scope, path: readonly string[]): Pick<Mention, 'kind' | 'bodies'>[] {
  let found: Pick<Mention, 'kind' | 'bodies'>[] = [{ kind: 'loop', bodies: [top] }];
  for (const name of path) {
    const key = keyOf(name, top.settings);
    found = found
      .flatMap(({ bodies }) => bodies)
      .flatMap(
        (scope) => (scope.isLoopVariable(key) ? LOOP_VARIABLE : scope.mentions.get(key)) ?? [],
      );
  }
  return found;
}

const LOOP_VARIABLE: Pick<Mention, 'kind' | 'bodies'> = { kind: 'variable', bodies: [] };

function answer(top: Scope, option: string | undefined, given: unknown): unknown {
  const path = [given].flat().map(String);
  const found = find(top, path);
  if (option !== 'name' && option !== 'loop') {
    throw new TemplateError('query() takes nothing, { name } or { loop }');
  }
  if (!found[0]) return undefined;
  if (option === 'name') return found[0].kind === 'loop' ? 'LOOP' : 'VAR';
  if (found.every(({ kind }) => kind !== 'loop')) {
    throw new TemplateError(`query(): "${path.join(' > ')}" is not a loop`);
  }
  return [...new Set(found.flatMap(({ bodies }) => bodies).flatMap(namesIn))];
}

export function createQuery(analyze: () => Scope): Query {
  let top: Scope | undefined;
  const query = (question?: string | object, path?: NamePath): unknown => {
    top ??= analyze();
    if (question === undefined) return namesIn(top);
    const [option, given] =
      typeof question === 'string' ? [question, path] : (Object.entries(question)[0] ?? []);
    return answer(top, option?.toLowerCase(), given);
  };
  return query as Query;
}
