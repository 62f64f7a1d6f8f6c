const VALUES = [
  ...[null, true, false, 0, 1, 2, -3, 2.5, 0.1, 1e21, 1e-7, 123456789012],
  ...['', '0', '0.0', ' ', 'plum', '12abc', '<a href="x">&\'', 'a\\b\nc', 'Größe 日本 😀'],
];

/** A hash with the keys that generated Dot paths use. */
function hashOf(random, depth) {
  const hash = {};
  for (const key of ['n', 'm', 'N']) if (random.chance(0.7)) hash[key] = random.pick(VALUES);
  if (depth === 0) return hash;
  if (random.chance(0.7)) hash.h = hashOf(random, depth - 1);
  if (random.chance(0.8)) hash.list = random.some(3, () => hashOf(random, depth - 1));
  return hash;
}

/** Params for the names that `query` reports inside `loops`. They are wrong at the rate `faults`. */
export function paramsFor(random, query, { faults, hasPaths }, loops = []) {
  const entries = new Map();
  const names = loops.length > 0 ? query({ loop: loops }) : query();
  const strays = random.chance(faults * 5) ? [random.pick(['a', 'b', 'title', 'kids'])] : [];
  for (const name of [...names, ...strays]) {
    if (/^__[a-z]+__$/.test(name) || random.chance(0.25)) continue;
    const path = [...loops, name];
    const isLoop = query({ name: path }) === 'LOOP';
    const row = () => paramsFor(random, query, { faults, hasPaths }, path);
    if (hasPaths && name.includes('.')) entries.set(name.split('.')[0], hashOf(random, 2));
    else if (random.chance(faults)) entries.set(name, isLoop ? random.pick(VALUES) : [{}]);
    else entries.set(name, isLoop ? random.some(3, row) : random.pick(VALUES));
  }
  return Object.fromEntries(
    [...entries].map(([name, value]) => [random.anyCase(name, 0.05), value]),
  );
}
