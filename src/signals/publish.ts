import { NIL } from 'uuid';
import type { Directory } from '../identity/index.js';
import { ApiError, formatCount, invalidField, messageOf, shorten } from '../platform/errors.js';
import type { Call } from '../rpc/call.js';
import { MessageEncoder, type Outgoing } from './message-encoder.js';
import { messageIdsOf, newPublishId, type Published, timestampOf } from './receipts.js';
import type { ChannelStore } from './store/store.js';

export type Announcer = Pick<Publisher, 'announce'>;

export class Publisher {
  readonly #encoder = new MessageEncoder();

  constructor(
    private readonly store: ChannelStore,
    private readonly directory: Directory,
    private readonly maxPayloadBytes: number,
  ) {}

  /**
   * Checks every message, then adds all of them in one step.
   * @param fieldOf names a message's payload in the request, for errors
   */
  async publish(
    call: Call,
    channelName: string,
    messages: readonly Outgoing[],
    fieldOf: (index: number) => string,
  ): Promise<Published> {
    const { organizationId, consumerId, effectiveUserId: senderId } = call.caller;
    refuseReserved(channelName);
    for (const [index, { payloadJson, toUserId }] of messages.entries()) {
      this.#checkPayload(payloadJson, index, fieldOf);
      if (toUserId) await this.directory.requireUser(organizationId, toUserId);
    }

    const publishId = newPublishId();
    const [messageIds, timestamp] = [messageIdsOf(publishId, messages.length), timestampOf(publishId)];
    const envelope = { channelName, senderConsumerId: consumerId, senderUserId: senderId, timestamp };
    const drafts = messages.map((message, index) => ({
      bytes: this.#encoder.encode(messageIds[index] ?? '', envelope, message),
      senderId,
      recipientId: message.toUserId,
    }));
    const key = call.idempotencyKey;
    const once = key && { id: key.id, note: `${publishId} ${key.fingerprint}` };
    const { messageCount, earlierNote } = await this.store.append(
      { organizationId, name: channelName },
      drafts,
      once,
    );
    if (!key || !earlierNote) return { messageIds, timestamp, messageCount };

    const [earlierId = '', fingerprint = ''] = earlierNote.split(' ');
    call.replay(key, fingerprint);
    return {
      messageIds: messageIdsOf(earlierId, messages.length),
      timestamp: timestampOf(earlierId),
      messageCount,
    };
  }

  /** The server's own word to some users, on a channel that begins with `sys.`. It holds ids and status, never content. */
  async announce(
    organizationId: string,
    channelName: string,
    userIds: readonly string[],
    ...notices: { type: string; payload: object }[]
  ): Promise<void> {
    const publishId = newPublishId();
    const envelope = {
      channelName,
      senderConsumerId: '',
      senderUserId: '',
      timestamp: timestampOf(publishId),
    };
    const messages = notices.flatMap(({ type, payload }) =>
      userIds.map((toUserId) => ({ toUserId, messageType: type, payloadJson: JSON.stringify(payload) })),
    );
    const ids = messageIdsOf(publishId, messages.length);
    const drafts = messages.map((message, index) => ({
      bytes: this.#encoder.encode(ids[index] ?? '', envelope, message),
      senderId: NIL,
      recipientId: message.toUserId,
    }));
    if (drafts.length > 0) await this.store.append({ organizationId, name: channelName }, drafts, undefined);
  }

  #checkPayload(payload: string, index: number, fieldOf: (index: number) => string): void {
    const bytes = Buffer.byteLength(payload);
    if (bytes > this.maxPayloadBytes) {
      const problem = `has ${formatCount(bytes)} bytes; the limit is ${formatCount(this.maxPayloadBytes)}.`;
      throw invalidField(fieldOf(index), problem, 'PAYLOAD_TOO_LARGE');
    }
    try {
      JSON.parse(payload);
    } catch (error) {
      throw invalidField(fieldOf(index), `is not JSON: ${shorten(messageOf(error), 120)}.`);
    }
  }
}

export function refuseReserved(channelName: string): void {
  if (!channelName.startsWith('sys.')) return;
  throw new ApiError(
    'CHANNEL_RESERVED',
    'Only the server writes to channels named "sys.…". Choose another name.',
  );
}
