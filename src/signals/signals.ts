import type { Directory } from '../identity/index.js';
import type { Platform } from '../platform/platform.js';
import { Publisher } from './publish.js';
import { MemoryChannelStore } from './store/memory.js';
import { RedisChannelStore } from './store/redis.js';
import type { ChannelStore } from './store/store.js';
import { Feeds } from './streams/feeds.js';
import { StreamSlots } from './streams/slots.js';

export type Signals = ReturnType<typeof openSignals>;

/** The parts that the signal handlers share. */
export function openSignals(
  { config: { signals: config }, db, redis, registry }: Platform,
  directory: Directory,
) {
  const store: ChannelStore = redis ? new RedisChannelStore(redis, config) : new MemoryChannelStore(config);
  const slots = new StreamSlots(store, config.maxOrganizationStreams, registry);
  return {
    config,
    db,
    store,
    slots,
    publisher: new Publisher(store, directory, config.maxPayloadBytes),
    feeds: new Feeds(store, config),
    close: () => slots.close(),
  };
}
