import { ApiError, storeUnavailable } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Sink } from '../../rpc/sink.js';
import { type Channel, type ChannelStore, isVisible } from '../store/store.js';
import type { Feeds } from './feeds.js';
import type { Inbox } from './inbox.js';

/** Streams a channel's new messages one by one, and ends rather than skip any. */
export function subscribe(
  store: ChannelStore,
  feeds: Feeds,
  channel: Channel,
  call: Call,
  sink: Sink,
): Promise<void> {
  const viewerId = call.caller.effectiveUserId;
  return feeds.follow(channel, call.signal, async (inbox) => {
    // The feed may still be handing out messages from before this call.
    const { head } = await store.read(channel, viewerId, 'now', 0);
    sink.open();
    for (let batch = await inbox.next(); typeof batch !== 'string'; batch = await inbox.next()) {
      const after = batch.position.epoch === head.epoch ? head.sequence : 0;
      for (const message of batch.messages) {
        if (message.sequence <= after || !isVisible(message, viewerId)) continue;
        sink.write(message.bytes);
        if (sink.isFull) await sink.drained();
      }
    }
    refuseToGoOn(inbox);
  });
}

function refuseToGoOn({ interruption }: Inbox): void {
  if (interruption === 'lost') throw storeUnavailable('Redis');
  if (interruption === 'overflow') {
    throw new ApiError(
      'SUBSCRIBER_TOO_SLOW',
      'You fell too far behind the channel. Read faster, or use Tail, which catches up.',
    );
  }
}
