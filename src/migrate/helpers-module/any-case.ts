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
  const respell = (data: unknown, inside: readonly unknown[]): unknown => {
    if (typeof data !== 'object' || data === null || inside.includes(data)) return data;
    if (Array.isArray(data)) return data.map((item) => respell(item, [...inside, data]));
    if (Object.getPrototypeOf(data) !== Object.prototype) return data;
    const copy: Data = { ...data };
    for (const key of Object.keys(data)) {
      const wanted = spellings.get(key.toLowerCase());
      const value = wanted ? respell(copy[key], [...inside, data]) : copy[key];
      for (const name of wanted ?? []) {
        const isFree = name === key || !(name in data);
        if (isFree) copy[name] = value;
      }
      // In HTML::Template::Plugin::Dot, a param "a.b" is also the path a.b.
      const [root = '', step, deeper] = wanted ? [] : key.toLowerCase().split('.');
      for (const name of step && !deeper ? (spellings.get(root) ?? []) : []) {
        if (!(name in data)) copy[name] = { ...(copy[name] as Data), [step as string]: value };
      }
    }
    return copy;
  };
  return (params) => respell(params, []) as Data;
}
