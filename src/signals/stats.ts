import { selectOrganizationIds } from '../identity/index.js';
import type { Caller } from '../rpc/caller.js';
import type { Signals } from './signals.js';

/** What the caller's organization uses, or all of them together, beside the caps of one. */
export async function readStats({ db, store, slots, config }: Signals, caller: Caller) {
  const total = { channelCount: 0, messageCount: 0, storedBytes: 0n, openStreamCount: 0 };
  const add = async (organizationId: string) => {
    const [usage, streams] = await Promise.all([
      store.usage(organizationId),
      slots.countOnAllNodes(organizationId),
    ]);
    total.channelCount += usage.channelCount;
    total.messageCount += usage.messageCount;
    total.storedBytes += BigInt(usage.bytes);
    total.openStreamCount += streams;
  };
  const pages = caller.spansOrganizations ? selectOrganizationIds(db) : [[caller.organizationId]];
  for await (const organizationIds of pages) await Promise.all(organizationIds.map(add));
  return {
    ...total,
    maxChannelCount: config.maxOrganizationChannels,
    maxStoredBytes: BigInt(config.maxOrganizationBytes),
    maxOpenStreamCount: config.maxOrganizationStreams,
  };
}
