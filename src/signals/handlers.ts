import { fromBinary } from '@bufbuild/protobuf';
import { SignalChannelsService, SignalMessageSchema } from '../../gen/code/obp/grpc/signal/g1/signal_pb.js';
import { SignalService } from '../../gen/mandate/signals/v1/signal_pb.js';
import { notFound } from '../platform/errors.js';
import { isOpenTo, keepPermitted } from '../rpc/authorization/authorize.js';
import type { Call } from '../rpc/call.js';
import { type Endpoint, implement } from '../rpc/endpoint.js';
import { maxReplyBytes } from '../rpc/paging.js';
import { refuseReserved } from './publish.js';
import type { Signals } from './signals.js';
import { readStats } from './stats.js';
import type { Channel, Summary } from './store/store.js';
import { subscribe } from './streams/subscribe.js';
import { Tail } from './streams/tail.js';

const defaultFetchLimit = 50;

export function signalEndpoints(signals: Signals): Endpoint[] {
  return [...channelEndpoints(signals), ...extensionEndpoints(signals)];
}

/** The Open Bank Project's service. */
function channelEndpoints({ store, publisher, feeds, slots }: Signals): Endpoint[] {
  return implement(SignalChannelsService, {
    async publish(request, call) {
      const { channelName } = request;
      const receipt = await publisher.publish(call, channelName, [request], () => 'payload_json');
      return {
        messageId: receipt.messageIds[0],
        channelName,
        timestamp: receipt.timestamp,
        channelMessageCount: BigInt(receipt.messageCount),
      };
    },
    async fetch({ channelName, offset, limit }, call) {
      const range = { offset, limit: limit || defaultFetchLimit, maxBytes: maxReplyBytes };
      const { summary, messages } = await store.slice(
        channelOf(call, channelName),
        call.caller.effectiveUserId,
        range,
      );
      return {
        channelName,
        messages: messages.map(({ bytes }) => fromBinary(SignalMessageSchema, bytes)),
        totalCount: BigInt(summary.messageCount),
        hasMore: offset + messages.length < summary.messageCount,
      };
    },
    async listChannels(_, call) {
      const all = await store.list(call.caller.organizationId, call.caller.effectiveUserId);
      const summaries = await keepPermitted(call, all, ({ name }) =>
        isOpenTo(call, { type: 'channel', id: name }),
      );
      return { channels: summaries.sort((a, b) => (a.name < b.name ? -1 : 1)).map(toChannelInfo) };
    },
    async subscribe({ channelName }, call, sink) {
      await slots.take(call.caller.organizationId, sink.closed);
      await subscribe(store, feeds, channelOf(call, channelName), call, sink);
    },
  });
}

function extensionEndpoints(signals: Signals): Endpoint[] {
  const { store, publisher, feeds, slots } = signals;
  return implement(SignalService, {
    async publishBatch({ channelName, messages }, call) {
      const fieldOf = (index: number) => `messages[${index}].payload_json`;
      const { messageIds, timestamp, messageCount } = await publisher.publish(
        call,
        channelName,
        messages,
        fieldOf,
      );
      return { messageIds, channelName, publishTime: timestamp, channelMessageCount: messageCount };
    },
    async tail(request, call, sink) {
      const tail = new Tail(store, channelOf(call, request.channelName), request, call, sink);
      await slots.take(call.caller.organizationId, sink.closed);
      await tail.run(feeds);
    },
    async getChannel({ channelName }, call) {
      const nothing = { offset: 0, limit: 0, maxBytes: 0 };
      const { summary } = await store.slice(
        channelOf(call, channelName),
        call.caller.effectiveUserId,
        nothing,
      );
      if (summary.messageCount === 0) throw notFound('channel', channelName);
      return { channel: toChannelInfo(summary) };
    },
    getStats: (_, { caller }) => readStats(signals, caller),
    async deleteChannel({ channelName }, call) {
      refuseReserved(channelName);
      if (!(await store.delete(channelOf(call, channelName)))) throw notFound('channel', channelName);
      return call.commit({ resource: `channel/${channelName}` }, async () => ({}));
    },
  });
}

function channelOf({ caller }: Call, name: string): Channel {
  return { organizationId: caller.organizationId, name };
}

function toChannelInfo({ name, messageCount, expiresInMs }: Summary) {
  return {
    channelName: name,
    messageCount: BigInt(messageCount),
    ttlSeconds: BigInt(Math.ceil(expiresInMs / 1000)),
  };
}
