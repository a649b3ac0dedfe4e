import { Cluster, Redis, type RedisOptions } from 'ioredis';
import type { RedisSettings } from '../config/redis.js';
import { messageOf, StartError } from '../errors.js';
import type { Log } from '../log.js';

export type Client = Redis | Cluster;

/** A server that owes an answer and is silent for this long is taken for lost. */
const silenceMs = 3000;
const retryStrategy = (attempt: number) => Math.min(50 * attempt, 500);

/** Opens a connection whose commands fail at once while it is down, and are never sent twice. */
export async function connect(settings: RedisSettings, role: string, log: Log): Promise<Client> {
  const client = settings.topology === 'cluster' ? clusterOf(settings, role) : primaryOf(settings, role);
  let lastError: unknown;
  for (const event of ['error', 'node error'])
    client.on(event, (error) => {
      lastError = error;
    });
  let timer: NodeJS.Timeout | undefined;
  try {
    // Sentinels would be asked for ever.
    await new Promise((resolve, reject) => {
      timer = setTimeout(
        reject,
        silenceMs * (2 + settings.addresses.length),
        new Error('it does not answer'),
      );
      client.connect().then(resolve, reject);
    });
    if (lastError && settings.topology === 'primary') throw lastError;
  } catch (error) {
    client.disconnect();
    const cause = Object(lastError).lastNodeError ?? lastError ?? error;
    throw new StartError(`The Redis in REDIS_URL cannot be used: ${messageOf(cause).replace(/\.$/, '')}.`);
  } finally {
    clearTimeout(timer);
  }

  let up = true;
  client.on('reconnecting', () => {
    if (up) log.warn({ role, err: lastError }, 'Lost a connection to Redis');
    up = false;
  });
  client.on('ready', () => {
    if (!up) log.info({ role }, 'Connected to Redis again');
    up = true;
    lastError = undefined;
  });
  return client;
}

/** One connection to one node of a cluster. When it ends, it stays so. */
export function connectToShard(settings: RedisSettings, address: string): Redis {
  const at = address.lastIndexOf(':');
  const place = { host: address.slice(0, at), port: Number(address.slice(at + 1)) };
  return new Redis({
    ...optionsOf(settings, 'subscriber'),
    ...place,
    lazyConnect: false,
    retryStrategy: null,
  }).on('error', () => {});
}

function optionsOf({ login, hasTls }: RedisSettings, role: string) {
  return {
    ...login,
    ...(hasTls && { tls: {} }),
    connectionName: `mandate-${role}`,
    protocol: 2,
    lazyConnect: true,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    autoResubscribe: false,
    connectTimeout: silenceMs,
    socketTimeout: silenceMs,
  } satisfies RedisOptions;
}

function primaryOf(settings: RedisSettings, role: string): Redis {
  const options = {
    ...optionsOf(settings, role),
    enableAutoPipelining: true,
    enableOfflineQueue: false,
    // After a failover the connection can stay open, to what is now a replica.
    reconnectOnError: ({ message }: Error) => message.startsWith('READONLY'),
    retryStrategy,
  };
  if (settings.topology === 'primary') return new Redis(settings.url, options);
  return new Redis({
    ...options,
    ...settings.sentinel,
    sentinels: settings.addresses,
    sentinelRetryStrategy: retryStrategy,
    sentinelCommandTimeout: silenceMs,
    failoverDetector: true,
    ...(settings.hasTls && { enableTLSForSentinelMode: true, sentinelTLS: {} }),
  });
}

function clusterOf(settings: RedisSettings, role: string): Cluster {
  return new Cluster(settings.addresses, {
    redisOptions: optionsOf(settings, role),
    lazyConnect: true,
    enableOfflineQueue: false,
    // It would send again what may have been done.
    retryDelayOnFailover: 0,
    retryDelayOnClusterDown: 0,
    slotsRefreshInterval: 1000,
    clusterRetryStrategy: retryStrategy,
    // A certificate names the host, not its address.
    dnsLookup: (host, done) => done(null, host),
  });
}
