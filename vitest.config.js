import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    globalSetup: 'test/support/global-setup.js',
    reporters: ['default', './test/support/skip-reporter.js'],
    // Tests wait for short lifetimes to pass, and more servers than cores would miss them.
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 15_000, interval: 25 } },
    server: { deps: { external: [/\/dist\//] } },
  },
});
