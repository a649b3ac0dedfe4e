import { afterAll, beforeAll, describe, inject, onTestFinished, test } from 'vitest';
import { startNode } from './node.js';
import { findProgram } from './programs.js';
import { startRedis } from './redis-server.js';
import { createStores, hasServers } from './stores.js';

/** With the default settings. Other files' tests use it at the same time. */
export const { sharedNode } = inject('nodes');
/** This worker's. It reaches loopback, and has sources in the folders under its `root`. */
export const openNode = inject('nodes').openNodes[process.env.VITEST_POOL_ID - 1];

/** The slowest tests have a short form, and this one. */
export const isLong = Boolean(process.env.TEST_LONG);

export const isAll = isLong || Boolean(process.env.TEST_ALL);

export const servers = 'DATABASE_URL and REDIS_URL';
/** For the tests that drive a browser, or download packages or a model. */
export const testAll = 'TEST_ALL';
/** For those that take minutes. */
export const testLong = 'TEST_LONG';

/** A suite that is skipped, by name, unless it has all that it needs: programs on the PATH, or the three above. */
export function describeWith(needs, name, ...suite) {
  const isThere = (need) =>
    ({ [servers]: hasServers, [testAll]: isAll, [testLong]: isLong })[need] ?? findProgram(need);
  describe.skipIf(!needs.every(isThere))(`${name} [needs ${needs.join(', ')}]`, ...suite);
}

export function longTest(name, ...rest) {
  test.runIf(isLong)(`${name} [needs ${testLong}]`, ...rest);
}

/** Gives the resource, and stops or removes it when the test ends. */
export async function forTest(opening) {
  const resource = await opening;
  onTestFinished(() => release(resource));
  return resource;
}

/** Gives an object that becomes what `open` resolves to. What `open` passes to `keep` lasts for the suite. */
export function forSuite(open, timeoutMs) {
  const handle = {};
  const kept = [];
  const keep = async (opening) => kept[kept.push(await opening) - 1];
  beforeAll(async () => {
    Object.assign(handle, await open(keep));
  }, timeoutMs);
  afterAll(async () => {
    for (const resource of kept.reverse()) await release(resource);
  });
  return handle;
}

/** A node on stores of its own. */
export async function ownNode(env, keep = forTest) {
  const stores = await keep(createStores({ migrated: true }));
  return keep(startNode({ ...stores.env, ...env }));
}

/**
 * Runs a suite on a node with these settings, on the stores of this run. With servers, it runs
 * again on a cluster-enabled Redis, which refuses a script whose keys lie in different slots.
 */
export function describeContract(name, env, suite) {
  describe(name, () => suite(forSuite((keep) => ownNode(env, keep))));
  describeWith([servers, 'redis-server'], `${name}, on a cluster-enabled Redis`, () => {
    const open = async (keep) =>
      ownNode({ ...env, REDIS_URL: (await keep(startRedis({ cluster: true }))).url }, keep);
    suite(forSuite(open));
  });
}

async function release(resource) {
  await (resource.remove ?? resource.stop)();
}
