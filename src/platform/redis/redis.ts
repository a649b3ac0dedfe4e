import { Cluster, type Redis } from 'ioredis';
import { Cleanup } from '../cleanup.js';
import type { HostAndPort } from '../config/parsers.js';
import type { RedisSettings } from '../config/redis.js';
import { StartError } from '../errors.js';
import type { Log } from '../log.js';
import { type Client, connect, connectToShard } from './connection.js';
import { isRedisOutage, rethrowRedisError } from './script.js';
import { ownerOf, ShardedSubscriber } from './sharded-subscriber.js';
import { PlainSubscriber, type Subscriber } from './subscriber.js';

const oldestVersion = 7;

export interface RedisConnections {
  /** Begins every key and topic. */
  readonly prefix: string;
  readonly commands: Client;
  /** Apart from the rest, so that a rate check never queues behind a large batch. */
  readonly counters: Client;
  readonly subscriber: Subscriber;
  publish(topic: string, text: string): Promise<unknown>;
  countListeners(topic: string): Promise<number>;
  /**
   * Names the Redis process that `commands` talks to. A new one may lack the last writes of the old. It is empty
   * for a cluster, where only a script can know whom it has reached.
   */
  runId(): Promise<string>;
  /** Those that have been found, which the settings may not name. */
  addresses(): HostAndPort[];
  close(): Promise<void>;
}

export async function openRedis(
  settings: RedisSettings,
  prefix: string,
  log: Log,
): Promise<RedisConnections> {
  const cleanup = new Cleanup();
  const open = async (role: string) => {
    const client = await connect(settings, role, log);
    cleanup.add({ close: () => client.disconnect() });
    return client;
  };
  try {
    const commands = await open('commands');
    for (const primary of primariesOf(commands)) await checkServer(primary);
    const common = { prefix, commands, counters: await open('counters'), close: () => cleanup.close() };
    if (commands instanceof Cluster)
      return {
        ...common,
        subscriber: cleanup.add(
          new ShardedSubscriber(commands, (address) => connectToShard(settings, address)),
        ),
        publish: (topic, text) => commands.spublish(topic, text),
        countListeners: (topic) => countAtOwner(commands, topic),
        runId: async () => '',
        addresses: () => commands.nodes().map(({ options: { host = '', port } }) => ({ host, port })),
      };
    return {
      ...common,
      subscriber: new PlainSubscriber((await open('subscriber')) as Redis),
      publish: (topic, text) => commands.publish(topic, text),
      countListeners: async (topic) => Number((await commands.pubsub('NUMSUB', topic))[1]),
      runId: trackRunId(commands),
      addresses: () => [{ host: commands.stream.remoteAddress ?? '', port: commands.stream.remotePort }],
    };
  } catch (error) {
    await cleanup.close();
    throw error;
  }
}

export function primariesOf(client: Client): Redis[] {
  return client instanceof Cluster ? client.nodes('master') : [client];
}

/** Deletes an organization's signals and counters, whose hash tags all begin with its id. It says whether Redis has served. */
export async function deleteKeysOf(
  { commands, prefix }: RedisConnections,
  organizationId: string,
): Promise<boolean> {
  try {
    for (const primary of primariesOf(commands))
      for await (const keys of primary.scanStream({ match: `${prefix}:*{${organizationId}*`, count: 1000 }))
        await Promise.all(keys.map((key: string) => commands.unlink(key)));
    return commands.status === 'ready';
  } catch (error) {
    if (isRedisOutage(error)) return false;
    throw error;
  }
}

async function countAtOwner(cluster: Cluster, topic: string): Promise<number> {
  const address = ownerOf(cluster, topic);
  const owner = cluster.nodes().find(({ options }) => `${options.host}:${options.port}` === address);
  return Number((await owner?.pubsub('SHARDNUMSUB', topic))?.[1] ?? 0);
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
