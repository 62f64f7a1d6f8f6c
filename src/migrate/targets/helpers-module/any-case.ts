// This is copied to helpers.mjs, comments and all.

type Data = Record<string, unknown>;

/**
 * Gives a function that adds to params the spellings that the templates use. The old templates
 * matched names in any case. Once your data is spelled as `names` is, this can go.
 */
export function respelling(names: readonly string[]): (params: Data) => Data {
  const spellings = new Map<string, string[]>();
  for (const name of names) {
    spellings.set(name.toLowerCase(), [...(spellings.get(name.toLowerCase()) ?? []), name]);
  }
  const additionsTo = (data: Data, inside: readonly unknown[]): Data => {
    const added: Data = {};
    for (const key of Object.keys(data)) {
      const wanted = spellings.get(key.toLowerCase());
      const value = wanted ? respell(data[key], inside) : undefined;
      for (const name of wanted ?? []) {
        if (name === key ? value !== data[key] : !(name in data)) added[name] = value;
      }
      // In HTML::Template::Plugin::Dot, a param "a.b" is also the path a.b.
      const [root = '', step, deeper] = wanted ? [] : key.toLowerCase().split('.');
      for (const name of step && !deeper ? (spellings.get(root) ?? []) : []) {
        if (!(name in data))
          added[name] = { ...(added[name] as Data), [step as string]: data[key] };
      }
    }
    return added;
  };
  const respell = (given: unknown, inside: readonly unknown[]): unknown => {
    if (typeof given !== 'object' || given === null || inside.includes(given)) return given;
    if (Array.isArray(given)) return given.map((item) => respell(item, [...inside, given]));
    const data: Data = given instanceof Map ? Object.fromEntries(given) : given;
    const added = additionsTo(data, [...inside, given]);
    if (Object.keys(added).length === 0) return data;
    return Object.setPrototypeOf({ ...data, ...added }, Object.getPrototypeOf(data));
  };
  return (params) => respell(params, []) as Data;
}
