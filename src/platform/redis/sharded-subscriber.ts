import { type Cluster, Command, type Redis } from 'ioredis';
import { storeUnavailable } from '../errors.js';
import { PlainSubscriber, type Subscriber, type TopicListener } from './subscriber.js';

/**
 * Listens to each topic at the primary of its own slot. A cluster's other pub/sub goes over the bus between its
 * nodes, which can drop a message and tell no one.
 */
export class ShardedSubscriber implements Subscriber {
  /** By address. */
  readonly #shards = new Map<string, { client: Redis; subscriber: PlainSubscriber }>();

  constructor(
    private readonly cluster: Cluster,
    private readonly connectTo: (address: string) => Redis,
  ) {
    cluster.on('refresh', () => this.#dropStale());
  }

  async subscribe(topic: string, listener: TopicListener): Promise<void> {
    const address = ownerOf(this.cluster, topic);
    await (this.#shards.get(address)?.subscriber ?? this.#open(address)).subscribe(topic, listener);
  }

  unsubscribe(topic: string): void {
    for (const { subscriber } of this.#shards.values()) subscriber.unsubscribe(topic);
  }

  async ping(topic: string): Promise<void> {
    const subscribers = [...this.#shards.values()].map(({ subscriber }) => subscriber);
    const own = subscribers.find(({ topics }) => topics.has(topic));
    for (const other of subscribers) if (other !== own) other.ping().catch(() => {});
    if (!own) throw storeUnavailable('Redis');
    await own.ping();
  }

  close(): void {
    for (const { client } of this.#shards.values()) client.disconnect();
  }

  #open(address: string): PlainSubscriber {
    const client = this.connectTo(address).once('close', () => this.#shards.delete(address));
    const subscriber = new PlainSubscriber(client, true);
    this.#shards.set(address, { client, subscriber });
    return subscriber;
  }

  /** After a failover, or when a slot has moved. */
  #dropStale(): void {
    for (const [address, { client, subscriber }] of this.#shards)
      if ([...subscriber.topics.keys()].some((topic) => findOwner(this.cluster, topic) !== address))
        client.disconnect();
  }
}

/** The address of the primary that has a key or a topic. */
export function ownerOf(cluster: Cluster, name: string): string {
  const address = findOwner(cluster, name);
  if (!address) throw storeUnavailable('Redis');
  return address;
}

function findOwner({ slots }: Cluster, name: string): string | undefined {
  return slots[new Command('get', [name]).getSlot() ?? -1]?.[0];
}
