import { existsSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { topicOf } from '../../platform/announcements/shared.js';
import { openBlobs } from '../../platform/blobs/open-blobs.js';
import { Cleanup } from '../../platform/cleanup.js';
import type { Config } from '../../platform/config/config.js';
import { type DataFolder, FolderInUse } from '../../platform/data-folder.js';
import { connectToDatabase } from '../../platform/database/database.js';
import { hasTable, inLongTransaction, type Run } from '../../platform/database/long-transaction.js';
import { findMissing, selectApplied } from '../../platform/database/migrate.js';
import { otherNodes } from '../../platform/database/presence.js';
import { messageOf } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Log } from '../../platform/log.js';
import { openRedis, primariesOf } from '../../platform/redis/redis.js';
import { findKeyFault, gatherKeys } from '../../platform/secrets/open-keyring.js';
import type { Check } from './findings.js';

const maxClockSkewMs = 2000;

/** What the database has said that the other stores must fit. */
export interface Known {
  hasPeers?: boolean;
  newestBlobKey?: string | undefined;
}

export function checkDatabase(config: Config, folder: DataFolder, log: Log, known: Known): Check {
  const { url, poolSize } = config.database;
  return withCleanup(async (warn, cleanup) => {
    if (!url && !existsSync(folder.databasePath)) return 'Embedded. It is made at the first start.';
    const opened = await connectToDatabase(config.database, folder, log).catch((error) =>
      error instanceof FolderInUse ? undefined : Promise.reject(error),
    );
    if (!opened) {
      warn(
        'Its keys and migrations are not checked while a node has it open. Stop that node to have them checked.',
      );
      return 'Embedded, and open in a running node.';
    }
    return inLongTransaction(cleanup.add(opened).pool, async (run) => {
      const missing = findMissing(await selectApplied(run));
      if (url) await checkServer(run, poolSize, missing.length > 0, warn);
      known.hasPeers = (await run(otherNodes)).length > 0;
      if (await hasTable(run, 'files'))
        known.newestBlobKey = (
          await run<{ blob_key: string }>('select blob_key from files order by id desc limit 1')
        )[0]?.blob_key;
      const needed = (await hasTable(run, 'encryption_keys'))
        ? await run<{ id: string; fingerprint: Buffer }>('select * from encryption_keys')
        : [];
      const fault = findKeyFault(needed, gatherKeys(config, folder));
      if (fault) throw new Error(`Its secrets are ${fault}. List it in MANDATE_ENCRYPTION_KEYS.`);
      const schema =
        missing.length > 0
          ? `Migrations that the next start applies: ${missing.length}.`
          : 'Its schema is current.';
      return `${url ? 'PostgreSQL' : 'Embedded'}. ${schema}`;
    });
  });
}

async function checkServer(run: Run, poolSize: number, mustCreate: boolean, warn: (message: string) => void) {
  const [facts] = await run<{
    can_create: boolean;
    has_vectors: boolean;
    is_durable: boolean;
    room: number;
    now: Date;
  }>(`
    select has_database_privilege(current_database(), 'create') and coalesce(has_schema_privilege(current_schema(), 'create'), false) as can_create,
      current_setting('is_superuser')::boolean or exists (select from pg_extension where extname = 'vector') as has_vectors,
      current_setting('fsync')::boolean and current_setting('synchronous_commit') <> 'off' as is_durable,
      current_setting('max_connections')::int - (select sum(numbackends)::int from pg_stat_database) as room,
      clock_timestamp() as now`);
  if (!facts) return;
  if (!facts.has_vectors)
    warn('Search has only keywords. Have a superuser run "create extension vector" in this database.');
  if (!facts.is_durable)
    warn('A crash of its machine can lose what was acknowledged. Turn fsync and synchronous_commit on.');
  if (facts.room <= poolSize)
    warn(
      `It has room for ${facts.room} more connections, and a node takes ${poolSize + 1}. Raise max_connections, or lower MANDATE_DATABASE_POOL_SIZE.`,
    );
  if (Math.abs(facts.now.getTime() - Date.now()) > maxClockSkewMs)
    warn("Its clock and this machine's differ by more than 2 s. Have both follow NTP.");
  if (mustCreate && !facts.can_create)
    throw new Error(
      'Its user cannot create tables and the schema dbos. Make that user the owner of the database.',
    );
}

export function checkRedis({ redis: { servers, prefix }, database }: Config, log: Log, known: Known): Check {
  const apart = () =>
    new Error(
      'Another node runs on this database, with another Redis or none. Give all nodes the same REDIS_URL and MANDATE_REDIS_PREFIX.',
    );
  return withCleanup(async (warn, cleanup) => {
    if (!servers && known.hasPeers)
      warn(
        'A node runs on this database, and with no Redis no second one can. For that, give both a REDIS_URL.',
      );
    if (!servers)
      return `None: signals and counters are in memory${database.url ? ', and no second node can start' : ''}.`;
    const redis = cleanup.add(await openRedis(servers, prefix, log));
    if (known.hasPeers && (await redis.countListeners(topicOf(prefix))) === 0) throw apart();
    const key = `${prefix}:doctor:{${newId()}}`;
    await Promise.all([
      redis.commands.eval("return redis.call('SET', KEYS[1], '', 'PX', 1)", 1, key),
      redis.publish(key, ''),
    ]).catch((error) => {
      throw new Error(
        `It refuses a write: ${messageOf(error)}. Its user needs scripts, and the keys and channels ${prefix}:*, and it needs free memory.`,
      );
    });
    const primaries = primariesOf(redis.commands);
    const memories = await Promise.all(primaries.map((primary) => primary.info('memory')));
    if (
      memories.some((info) => /^maxmemory:[1-9]/m.test(info) && !/^maxmemory_policy:noeviction/m.test(info))
    )
      warn('It may evict keys, which ends their channels. Set maxmemory-policy to noeviction.');
    return servers.topology === 'cluster'
      ? `A cluster of ${primaries.length} shards.`
      : 'Its primary takes writes.';
  });
}

export function checkBlobs(config: Config, folder: DataFolder, known: Known): Check {
  return withCleanup(async (warn, cleanup) => {
    const [blobs, key] = [await openBlobs(config, folder, cleanup), `doctor/${newId()}`];
    if (known.newestBlobKey && !(await blobs.has(known.newestBlobKey)))
      throw new Error(
        `The newest file's original is not in ${blobs.place}. Give this node the others' bucket and prefix, or their data folder; or copy the originals there.`,
      );
    if (!config.s3) {
      if (config.database.url && config.redis.servers)
        warn('Unless all nodes share the data folder, set MANDATE_S3_BUCKET before files are uploaded.');
      return 'They are kept in the data folder.';
    }
    try {
      await blobs.put(key, Buffer.from(key));
      const parts = await blobs.open(key);
      if (!parts || (await buffer(parts)).toString() !== key) throw new Error('it gives back something else');
      await blobs.delete(key);
    } catch (error) {
      throw new Error(
        `${blobs.place} fails a trial: ${messageOf(Object(error).cause ?? error)}. Allow s3:PutObject, s3:GetObject and s3:DeleteObject there.`,
      );
    }
    return `${blobs.place} writes, reads and deletes.`;
  });
}

function withCleanup(check: (warn: Parameters<Check>[0], cleanup: Cleanup) => Promise<string>): Check {
  return (warn) => {
    const cleanup = new Cleanup();
    return check(warn, cleanup).finally(() => cleanup.close());
  };
}
