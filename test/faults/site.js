import { setTimeout as sleep } from 'node:timers/promises';
import { startModelServer } from '../support/models.js';
import { startNode } from '../support/node.js';
import { startPostgres } from '../support/postgres-server.js';
import { makeFolder } from '../support/programs.js';
import { startProxy } from '../support/proxy.js';
import { startRedis } from '../support/redis-server.js';
import { startS3 } from '../support/s3.js';

const takeoverSeconds = 4;

/** Two nodes on PostgreSQL, Redis and S3, each through proxies of its own, and the ways to harm them. */
export async function startSite(keep) {
  const [postgres, redis, s3, model] = await Promise.all(
    [startPostgres(), startRedis(), startS3(), startModelServer()].map(keep),
  );
  const logs = [];
  async function startOne() {
    const proxies = await Promise.all([postgres, redis, s3].map(({ url }) => keep(startProxy(url))));
    const env = {
      ...s3.env,
      DATABASE_URL: proxies[0].url,
      REDIS_URL: proxies[1].url,
      MANDATE_S3_ENDPOINT: proxies[2].url,
      MANDATE_DATA_DIR: (await keep(makeFolder())).path,
      MANDATE_ENCRYPTION_KEYS: `test:${Buffer.alloc(32).toString('base64')}`,
      MANDATE_OUTBOUND_ALLOW: model.address,
      MANDATE_JOB_TAKEOVER_SECONDS: String(takeoverSeconds),
      MANDATE_RATE_LIMIT_ANONYMOUS_PER_HOUR: '-1',
    };
    const node = { proxies };
    node.start = async () => {
      Object.assign(node, await startNode({ ...env, ...node.ports }));
      logs.push(node.logs);
    };
    await node.start();
    await keep({ stop: () => node.stop('SIGKILL') });
    return node;
  }
  const nodes = [await startOne(), await startOne()];

  /** Each does its harm for a time, and undoes it. `pick` chooses from a list. An outage lasts at least until `refusal` resolves. */
  const faults = {
    async 'kill a node'(pick) {
      const node = pick(nodes);
      await node.stop('SIGKILL');
      await node.start();
    },
    async 'freeze a node'(pick) {
      const { pid } = pick(nodes);
      process.kill(pid, 'SIGSTOP');
      await sleep(1000 * (takeoverSeconds + 2));
      process.kill(pid, 'SIGCONT');
    },
    async 'restart PostgreSQL'(pick, refusal) {
      await postgres.crash();
      await Promise.all([sleep(pick([500, 2500])), refusal()]);
      await postgres.start();
    },
    async 'restart Redis'(pick, refusal) {
      await redis.kill();
      await Promise.all([sleep(pick([200, 2000])), refusal()]);
      await redis.start();
    },
    'wipe Redis': () => redis.command('FLUSHALL'),
    async "cut a node's connections"(pick, refusal) {
      const { proxies } = pick(nodes);
      for (const proxy of proxies) proxy.cut();
      await Promise.all([sleep(pick([1500, 3000])), refusal()]);
      for (const proxy of proxies) proxy.mend();
    },
    async "silence a node's way to PostgreSQL"(pick, refusal) {
      const [proxy] = pick(nodes).proxies;
      proxy.silence();
      await Promise.all([sleep(6000), refusal()]);
      proxy.cut();
      proxy.mend();
    },
  };
  return {
    nodes,
    model,
    faults,
    errors: () => logs.flatMap((read) => read()).filter(({ level }) => /error|fatal/.test(level)),
  };
}
