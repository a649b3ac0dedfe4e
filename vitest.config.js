import { defineConfig } from 'vitest/config';
import { frugalFlags } from './test/support/programs.js';
import LongestFirst from './test/support/sequencer.js';

/** These count calls exactly, which a Redis that is kept from its core would not, or wait for short lifetimes. */
const timed = [
  'test/limits/**/*.test.js',
  'test/identity/sign-in/limiter.test.js',
  'test/platform/{two-nodes,redis-faults}.test.js',
];

/** One more than two cores, since a test often waits: for a job's turn, a timer or the disk. */
const maxWorkers = Number(process.env.TEST_WORKERS || 3);

const common = {
  // Loading the client anew for each file would take a tenth of the run. The state is in the nodes.
  isolate: false,
  execArgv: frugalFlags,
  testTimeout: 60_000,
  hookTimeout: 120_000,
  expect: { poll: { timeout: 15_000, interval: 60 } },
  server: { deps: { external: [/\/dist\//] } },
};

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.js',
    reporters: ['default', './test/support/skip-reporter.js'],
    sequence: { sequencer: LongestFirst },
    maxWorkers,
    projects: [
      { test: { ...common, name: 'together', include: ['test/**/*.test.js'], exclude: timed, maxWorkers } },
      { test: { ...common, name: 'alone', include: timed, maxWorkers: 1, sequence: { groupOrder: 1 } } },
    ],
  },
});
