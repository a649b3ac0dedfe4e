import { isIP } from 'node:net';
import { Redis } from 'ioredis';
import pg from 'pg';
import type { Trial } from './probe.js';

const timeoutMs = 5000;

export async function probePostgres(trial: Trial): Promise<string> {
  const { user, database, password = '' } = trial.data;
  const { tls, ...address } = await locate(trial);
  // Whatever is left out, the driver would take from the server's own environment.
  const client = new pg.Client({
    ...address,
    user: String(user),
    database: String(database),
    password: () => String(password),
    ssl: tls ?? false,
    options: ' ',
    application_name: 'mandate',
    connectionTimeoutMillis: timeoutMs,
    query_timeout: timeoutMs,
  });
  client.on('error', () => {});
  try {
    await client.connect();
    await client.query('select 1');
    return 'PostgreSQL answered.';
  } finally {
    client.connection.stream.destroy();
  }
}

export async function probeRedis(trial: Trial): Promise<string> {
  const { user, password, database } = trial.data;
  const redis = new Redis({
    ...(await locate(trial)),
    username: user ? String(user) : undefined,
    password: password ? String(password) : undefined,
    lazyConnect: true,
    enableReadyCheck: false,
    retryStrategy: () => null,
    connectTimeout: timeoutMs,
    commandTimeout: timeoutMs,
  });
  // A failed connect says only that the connection closed.
  let cause: unknown;
  redis.on('error', (error) => {
    cause ??= error;
  });
  try {
    await redis.connect();
    if (database) await redis.select(Number(database));
    await redis.ping();
    if (cause) throw cause;
    return 'Redis answered.';
  } catch (error) {
    throw cause ?? error;
  } finally {
    redis.disconnect();
  }
}

async function locate({ data, way }: Trial) {
  const [name, port] = [String(data.host).trim(), Number(data.port)];
  const [{ address }] = await way.guard(name, port);
  const tls = { servername: isIP(name) ? undefined : name, rejectUnauthorized: data.tls === 'verify' };
  return { host: address, port, tls: data.tls === 'off' ? undefined : tls };
}
