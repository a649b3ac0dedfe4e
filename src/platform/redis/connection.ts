import { Redis } from 'ioredis';
import { messageOf, StartError } from '../errors.js';
import type { Log } from '../log.js';

/** A server that owes an answer and is silent for this long is taken for lost. */
const silenceMs = 3000;

/** Opens a connection whose commands fail at once while it is down, and are never sent twice. */
export async function connect(url: string, role: string, log: Log): Promise<Redis> {
  const client = new Redis(url, {
    connectionName: `mandate-${role}`,
    protocol: 2,
    lazyConnect: true,
    enableAutoPipelining: true,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    autoResubscribe: false,
    connectTimeout: silenceMs,
    socketTimeout: silenceMs,
    // After a failover the connection can stay open, to what is now a replica.
    reconnectOnError: ({ message }) => message.startsWith('READONLY'),
    retryStrategy: (attempt) => Math.min(50 * attempt, 500),
  });
  let lastError: unknown;
  client.on('error', (error) => {
    lastError = error;
  });
  try {
    await client.connect();
    if (lastError) throw lastError;
  } catch (error) {
    client.disconnect();
    throw new StartError(`The Redis in REDIS_URL cannot be used: ${messageOf(lastError ?? error)}.`);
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
