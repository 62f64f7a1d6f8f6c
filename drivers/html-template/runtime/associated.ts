import type { Params, RenderContext } from '../../../src/core/driver-kit.js';
import { isA } from '../../../src/core/driver-kit.js';
import { keyOf, type Settings } from '../options/settings.js';

/** From the key of a name to what gives its value. */
export type Associated = ReadonlyMap<string, () => unknown>;

function readersOf(source: object): [name: unknown, read: () => unknown][] {
  if ('param' in source && typeof source.param === 'function') {
    const param = source.param.bind(source) as (name?: unknown) => unknown;
    return [...((param() as Iterable<unknown>) ?? [])].map((name) => [name, () => param(name)]);
  }
  if (isA(source, Map) || source instanceof URLSearchParams) {
    return [...source.keys()].map((name) => [name, () => source.get(name)]);
  }
  return Object.keys(source).map((name) => [name, () => Reflect.get(source, name)]);
}

/** A repeated field is no list of rows, so in Perl's types it has its first value, as in CGI.pm. */
function fieldsOf(query: Params, { flavour }: Settings): Map<string, unknown> {
  const valueOfField = (value: unknown): unknown =>
    Array.isArray(value) && flavour !== 'native' ? value[0] : value;
  return new Map(Object.entries(query).map(([name, value]) => [name, valueOfField(value)]));
}

/** What fills names left unset: the `associate` objects, of which the last wins, else the query. */
export function associatedIn(context: RenderContext, settings: Settings): Associated | undefined {
  const query = settings.associate.length > 0 ? undefined : context.query;
  if (!query && settings.associate.length === 0) return undefined;
  const readers = (query ? [fieldsOf(query, settings)] : settings.associate).flatMap(readersOf);
  return new Map(readers.map(([name, read]) => [keyOf(String(name), settings), read]));
}
