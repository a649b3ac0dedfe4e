import type pg from 'pg';
import { collectDefaultMetrics, Registry } from 'prom-client';
import type { Announcements } from './announcements/announcements.js';
import { LocalAnnouncements } from './announcements/local.js';
import { SharedAnnouncements } from './announcements/shared.js';
import type { Blobs } from './blobs/blobs.js';
import { openBlobs, requireSameBlobs } from './blobs/open-blobs.js';
import type { Cleanup } from './cleanup.js';
import type { Config } from './config/config.js';
import type { Counters } from './counters/counters.js';
import { FirmCounters } from './counters/firm.js';
import { MemoryCounters } from './counters/memory.js';
import { PooledCounters } from './counters/pooled.js';
import { RedisCounters } from './counters/redis.js';
import { DataFolder } from './data-folder.js';
import { type Database, openDatabase } from './database/database.js';
import { joinNodes } from './database/presence.js';
import type { SilenceWatch } from './database/silence.js';
import { Jobs } from './jobs/jobs.js';
import type { Log } from './log.js';
import { Mailer } from './mail.js';
import { Outbound } from './outbound/outbound.js';
import { openRedis, type RedisConnections } from './redis/redis.js';
import type { Keyring } from './secrets/keyring.js';
import { openKeyring } from './secrets/open-keyring.js';
import { Site } from './site.js';
import type { Traces } from './traces.js';

/** What features stand on, embedded or scaled as the settings say. */
export interface Platform {
  readonly config: Config;
  readonly log: Log;
  readonly registry: Registry;
  readonly folder: DataFolder;
  readonly db: Database;
  /** Under `db`. */
  readonly databasePool: pg.Pool;
  /** Absent for the embedded database. */
  readonly databaseSilence: SilenceWatch | undefined;
  readonly redis: RedisConnections | undefined;
  readonly blobs: Blobs;
  readonly announcements: Announcements;
  readonly counters: Counters;
  readonly firmCounters: FirmCounters;
  readonly keyring: Keyring;
  readonly outbound: Outbound;
  readonly jobs: Jobs;
  /** Absent unless the operator has named an SMTP server. */
  readonly mailer: Mailer | undefined;
  readonly site: Site;
  /** Absent unless the operator has named a collector. */
  readonly traces: Traces | undefined;
}

export async function openPlatform(config: Config, log: Log, cleanup: Cleanup): Promise<Platform> {
  const folder = new DataFolder(config.dataDir);
  folder.create();
  const registry = new Registry();
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });

  const blobs = await openBlobs(config, folder, cleanup);
  const { servers, prefix } = config.redis;
  const redis = servers && cleanup.add(await openRedis(servers, prefix, log));
  const { db, pool, silence } = cleanup.add(await openDatabase(config.database, folder, log));
  const shared = redis && cleanup.add(await SharedAnnouncements.start(db, redis, log));
  if (config.database.url) {
    cleanup.add(await joinNodes(config.database.url, shared && (() => shared.countListeners()), log));
  }
  const hasPeers = Boolean(config.database.url && shared && (await shared.countListeners()) > 1);
  await requireSameBlobs(blobs, db, hasPeers, log);
  const sharedCounters = redis && new PooledCounters(new RedisCounters(redis.counters, prefix, log));
  const { url: tracesUrl, percent } = config.traces;
  return {
    config,
    log,
    registry,
    folder,
    db,
    databasePool: pool,
    databaseSilence: silence,
    redis,
    blobs,
    announcements: shared ?? new LocalAnnouncements(db),
    counters: sharedCounters ?? new MemoryCounters(),
    firmCounters: new FirmCounters(sharedCounters),
    keyring: await openKeyring(config, folder, db),
    outbound: new Outbound(config, redis?.addresses),
    jobs: new Jobs(config, db, pool, log),
    mailer: config.mail && new Mailer(config.mail),
    site: new Site(),
    traces: tracesUrl ? cleanup.add(new (await import('./traces.js')).Traces(tracesUrl, percent)) : undefined,
  };
}
