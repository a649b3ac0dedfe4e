import { ApiError, storeUnavailable } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Sink } from '../../rpc/sink.js';
import { type Channel, type ChannelStore, isVisible, type Position } from '../store/store.js';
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
    while (await forwardNext(inbox, sink, viewerId, head));
    refuseToGoOn(inbox);
  });
}

/** Resolves to whether to go on. A function of its own, so that an idle stream does not hold its last batch. */
async function forwardNext(inbox: Inbox, sink: Sink, viewerId: string, start: Position): Promise<boolean> {
  const batch = await inbox.next();
  if (!batch) return false;
  const after = batch.position.epoch === start.epoch ? start.sequence : 0;
  for (const message of batch.messages) {
    if (message.sequence <= after || !isVisible(message, viewerId)) continue;
    sink.write(message.bytes);
    if (sink.isFull && !(await inbox.outlasts(sink.drained()))) return false;
  }
  return true;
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
