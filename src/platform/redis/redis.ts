import type { Redis } from 'ioredis';
import { StartError } from '../errors.js';
import type { Log } from '../log.js';
import { connect } from './connection.js';
import { rethrowRedisError } from './script.js';
import { Subscriber } from './subscriber.js';

const oldestVersion = 7;

export interface RedisConnections {
  /** Begins every key and topic. */
  readonly prefix: string;
  readonly commands: Redis;
  /** Apart from the rest, so that a rate check never queues behind a large batch. */
  readonly counters: Redis;
  readonly subscriber: Subscriber;
  /** Names the Redis process that `commands` talks to. A new one may lack the last writes of the old. */
  runId(): Promise<string>;
  close(): void;
}

export async function openRedis(url: string, prefix: string, log: Log): Promise<RedisConnections> {
  const clients: Redis[] = [];
  const close = () => {
    for (const client of clients) client.disconnect();
  };
  const open = async (role: string) => {
    const client = await connect(url, role, log);
    clients.push(client);
    return client;
  };
  try {
    const commands = await open('commands');
    await checkServer(commands);
    const counters = await open('counters');
    const subscriber = new Subscriber(await open('subscriber'));
    return { prefix, commands, counters, subscriber, runId: trackRunId(commands), close };
  } catch (error) {
    close();
    throw error;
  }
}

async function checkServer(client: Redis): Promise<void> {
  const info = await client.info();
  const version = Number(/^redis_version:(\d+)/m.exec(info)?.[1]);
  if (version < oldestVersion) {
    throw new StartError(`REDIS_URL names Redis ${version}; Mandate needs ${oldestVersion} or later.`);
  }
  if (/^role:slave/m.test(info))
    throw new StartError('REDIS_URL names a replica; Mandate needs the primary.');
}

/** Asks once for each connection. */
function trackRunId(client: Redis): () => Promise<string> {
  let runId: Promise<string> | undefined;
  client.on('close', () => {
    runId = undefined;
  });
  return () => {
    runId ??= client.info('server').then(
      (info) => /^run_id:(\w+)/m.exec(info)?.[1] ?? '',
      (error) => {
        runId = undefined;
        return rethrowRedisError(error);
      },
    );
    return runId;
  };
}
