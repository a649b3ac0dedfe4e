import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { StartError } from '../errors.js';
import type { Log } from '../log.js';
import { lockIds } from './locks.js';
import { connectionOptions } from './server.js';

/** Long enough for a node that has just stopped to be gone, or one that lost Redis to be back. */
const patienceMs = 3000;
const retryMs = 250;
/** A node that is frozen, or has lost Redis, looks like one of another Redis for as long. */
const maxPassingRefusals = 10;

/** A query with a row for each. */
export const otherNodes = `select from pg_locks where locktype = 'advisory' and objid = ${lockIds.nodes} and pid <> pg_backend_pid()
  and database = (select oid from pg_database where datname = current_database())`;

/**
 * Marks this node as running on the database, and refuses to run beside nodes that it shares no
 * Redis with. A node without Redis holds an advisory lock alone; nodes with one share the lock.
 *
 * @param countRedisNodes how many nodes, this one included, listen on this node's Redis
 */
export async function joinNodes(
  url: string,
  countRedisNodes: (() => Promise<number>) | undefined,
  log: Log,
): Promise<{ close(): Promise<void> }> {
  const lockFunction = countRedisNodes ? 'pg_try_advisory_lock_shared' : 'pg_try_advisory_lock';
  let client: pg.Client | undefined;

  /** Resolves to what stands in the way, if anything. */
  async function join(): Promise<string | undefined> {
    const attempt = new pg.Client(connectionOptions(url));
    attempt.on('error', () => {});
    try {
      await attempt.connect();
      const obstacle = await findObstacle(attempt);
      if (obstacle) return obstacle;
      client = attempt.once('end', () => {
        client = undefined;
      });
      return undefined;
    } finally {
      if (client !== attempt) await attempt.end();
    }
  }

  async function findObstacle(connection: pg.Client): Promise<string | undefined> {
    const lock = await connection.query(`select 1 where ${lockFunction}($1)`, [lockIds.nodes]);
    if (lock.rowCount === 0) return 'this node or that one has no REDIS_URL';
    const alone = (await connection.query(otherNodes)).rowCount === 0;
    return alone || ((await countRedisNodes?.()) ?? 0) > 1
      ? undefined
      : 'it uses another Redis or key prefix';
  }

  const deadline = Date.now() + patienceMs;
  for (let obstacle = await join(); obstacle; obstacle = await join()) {
    if (Date.now() > deadline) {
      throw new StartError(
        `Another node runs on this database, and ${obstacle}. Give all nodes the same REDIS_URL and MANDATE_REDIS_PREFIX.`,
      );
    }
    await sleep(retryMs);
  }

  // A database restart drops the lock.
  let refusals = 0;
  let rejoining: Promise<unknown> | undefined;
  const timer = setInterval(() => {
    if (client) return;
    rejoining ??= join()
      .then((obstacle) => {
        refusals = obstacle ? refusals + 1 : 0;
        if (refusals > maxPassingRefusals) log.error(`Another node runs on this database, and ${obstacle}`);
      })
      .catch((err) => log.debug({ err }, 'The database is still out of reach'))
      .finally(() => {
        rejoining = undefined;
      });
  }, patienceMs);

  return {
    async close() {
      clearInterval(timer);
      await rejoining;
      await client?.end();
    },
  };
}
