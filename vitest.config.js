import { defineConfig } from 'vitest/config';

// Tests import the built package by its name, and Node loads it, as it does for users.
const shared = { server: { deps: { external: [/\/dist\//] } }, testTimeout: 60_000 };

export default defineConfig({
  test: {
    globalSetup: 'scripts/build/for-node.mjs',
    projects: [
      {
        test: {
          ...shared,
          name: 'unit',
          include: ['test/**/*.test.js'],
          exclude: ['test/browser/**', 'test/package/**'],
        },
      },
      { test: { ...shared, name: 'browser', include: ['test/browser/*.test.js'] } },
      {
        test: {
          ...shared,
          name: 'package',
          include: ['test/package/*.test.js'],
          globalSetup: 'test/package/set-up.js',
          testTimeout: 300_000,
        },
      },
    ],
  },
});
