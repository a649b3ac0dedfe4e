import { fileURLToPath } from 'node:url';
import { metric, startNode } from '../../test/support/node.js';
import { start } from '../../test/support/programs.js';
import { startRedis } from '../../test/support/redis-server.js';
import { createStores } from '../../test/support/stores.js';
import { createTenant } from '../../test/support/tenant.js';
import { profiling } from './measure.js';

export const payloadOfSize = (bytes) =>
  JSON.stringify({ kind: 'order', items: [1, 2, 3], note: '' }).replace('""', `"${'x'.repeat(bytes - 42)}"`);
export const payloadJson = payloadOfSize(270);

const periods = ['perSecond', 'perMinute', 'perHour', 'perDay', 'perWeek', 'perMonth'];
export const allLimits = Object.fromEntries(periods.map((period) => [period, 10n ** 12n]));

/** A node with the default settings, and an agent with all six limits, too high to be reached. */
export async function startMandate(keep, { onRedis = false, nodeFlags = [], env } = {}) {
  const redis = onRedis ? await keep(startRedis()) : undefined;
  const stores = await keep(createStores({ embedded: true }));
  const node = await keep(
    startNode({ ...stores.env, REDIS_URL: redis?.url ?? '', ...env }, [...nodeFlags, ...profiling]),
  );
  const tenant = await createTenant(node);
  const { system } = tenant;
  const agent = await tenant.addAgent();
  const { consumerId } = agent;
  await system.rateLimit.createRateLimit({ consumerId, ...allLimits });
  return {
    node,
    redis,
    tenant,
    system,
    agent,
    /** Fails unless the limiter has counted at least this many calls. */
    async confirmCounted(calls) {
      const { counters } = await system.rateLimit.getCounters({ consumerId });
      const uncounted = await metric(node, 'mandate_rate_limit_fail_open_total');
      if (counters.at(-1).callsMade < calls)
        throw new Error(`The limiter missed calls; ${uncounted} passed uncounted`);
    },
  };
}

export async function startBareServer(keep) {
  const program = await keep(
    start(process.execPath, [fileURLToPath(new URL('bare-server.js', import.meta.url))]),
  );
  const [port] = await program.waitFor(/\d+(?=\n)/);
  return { grpcAddress: `127.0.0.1:${port}`, pid: program.child.pid };
}
