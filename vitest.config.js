import { defineConfig } from 'vitest/config';

/** These count calls exactly, which a Redis that is kept from its core would not, or wait for short lifetimes. */
const timed = [
  'test/limits/**/*.test.js',
  'test/identity/sign-in/limiter.test.js',
  'test/platform/{two-nodes,redis-faults}.test.js',
];

const common = {
  testTimeout: 60_000,
  hookTimeout: 120_000,
  expect: { poll: { timeout: 15_000, interval: 25 } },
  server: { deps: { external: [/\/dist\//] } },
};

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.js',
    reporters: ['default', './test/support/skip-reporter.js'],
    maxWorkers: 2,
    projects: [
      { test: { ...common, name: 'paired', include: ['test/**/*.test.js'], exclude: timed, maxWorkers: 2 } },
      { test: { ...common, name: 'alone', include: timed, maxWorkers: 1, sequence: { groupOrder: 1 } } },
    ],
  },
});
