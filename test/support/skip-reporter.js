import { hasServers } from './stores.js';

/** Names what was skipped. With FORBID_SKIPS that fails the run, but for the long tests, and the servers' in an embedded one. */
export default class SkipReporter {
  onTestRunEnd(modules) {
    const skipped = modules
      // A test with options of its own stays pending in a suite that is skipped.
      .flatMap(({ children }) => [...children.allTests('skipped'), ...children.allTests('pending')])
      .map((test) => test.fullName)
      .filter((name) => name.includes('[needs '));
    for (const name of skipped) console.log(`Skipped: ${name}`);
    const forbidden = skipped.filter(
      (name) => !name.includes('TEST_LONG') && (hasServers || !name.includes('DATABASE_URL')),
    );
    if (process.env.FORBID_SKIPS && forbidden.length > 0) {
      console.error(`${forbidden.length} tests were skipped that must run here.`);
      process.exitCode = 1;
    }
  }
}
