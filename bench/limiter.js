import { Redis } from 'ioredis';
import { RateLimiterRedis } from 'rate-limiter-flexible';
import { toWindow } from '../dist/src/limits/allowance.js';
import { periods } from '../dist/src/limits/periods.js';
import { loadConfig } from '../dist/src/platform/config/config.js';
import { WindowSet } from '../dist/src/platform/counters/counters.js';
import { RedisCounters } from '../dist/src/platform/counters/redis.js';
import { createLog } from '../dist/src/platform/log.js';
import { connect } from '../dist/src/platform/redis/connection.js';
import { startRedis } from '../test/support/redis-server.js';
import { alternate, figure, repeat, reportRatio, verdict } from './support/measure.js';
import { startMandate } from './support/servers.js';

const checksPerRound = 20_000;
const inFlight = 64;
const limit = 1e12;

export async function benchLimiter(keep) {
  const { url } = await keep(startRedis());
  const log = createLog('error');
  const clients = [
    await connect(loadConfig({ REDIS_URL: url }).config.redis.servers, 'bench', log),
    new Redis(url, { enableAutoPipelining: true }),
  ];
  for (const client of clients) await keep({ stop: () => client.disconnect() });

  const counters = new RedisCounters(clients[0], 'ours', log);
  const windows = new WindowSet(
    'consumer',
    periods.map((period) => toWindow('', period, limit)),
  );
  const theirs = periods.map(
    ({ name, lengthMs }) =>
      new RateLimiterRedis({
        storeClient: clients[1],
        keyPrefix: name,
        points: limit,
        duration: lengthMs / 1000,
      }),
  );
  const rateOf = (check) => async () => {
    const startedAt = performance.now();
    return ((await repeat(checksPerRound, inFlight, check)) / (performance.now() - startedAt)) * 1000;
  };
  const pairs = await alternate(
    rateOf(async () => {
      if (!(await counters.count(windows, 1))?.admitted) throw new Error('A check was not counted');
    }),
    rateOf(() => Promise.all(theirs.map((limiter) => limiter.consume('consumer')))),
  );
  reportRatio('The limiter, six periods', pairs, 'checks a second', { atLeast: 2 });
}

/** The slowest call while Redis is frozen, which is worse than down: no error says so. */
export async function benchFailOpen(keep) {
  const { redis, agent } = await startMandate(keep, { onRedis: true });
  const call = () => agent.auth.whoAmI({});
  let slowestMs = 0;
  await repeat(10, 1, async () => {
    await repeat(200, 1, call);
    redis.freeze();
    await repeat(20, 1, async () => {
      const startedAt = performance.now();
      await call();
      slowestMs = Math.max(slowestMs, performance.now() - startedAt);
    });
    redis.thaw();
  });
  console.log(
    `The slowest call with Redis frozen: ${figure(slowestMs)} ms${verdict(slowestMs, { atMost: 100 })}`,
  );
}
