// scripts/build/lazy-drivers.mjs writes the module itself, from the list in drivers/index.ts.
declare const drivers: Readonly<Record<string, () => { default: unknown }>>;

export = drivers;
