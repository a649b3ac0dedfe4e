import { type Timestamp, timestampFromMs } from '@bufbuild/protobuf/wkt';
import type { Directory } from '../identity/index.js';
import { ApiError, formatCount, invalidField, messageOf, shorten } from '../platform/errors.js';
import { newUnorderedId } from '../platform/ids.js';
import type { Caller } from '../rpc/caller.js';
import { MessageEncoder, type Outgoing } from './message-encoder.js';
import type { ChannelStore } from './store/store.js';

interface Receipt {
  readonly messageIds: string[];
  readonly timestamp: Timestamp;
  /** How many messages of the channel the sender can see. */
  readonly messageCount: number;
}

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
    caller: Caller,
    channelName: string,
    messages: readonly Outgoing[],
    fieldOf: (index: number) => string,
  ): Promise<Receipt> {
    const { organizationId, effectiveUserId: senderId } = caller;
    refuseReserved(channelName);
    for (const [index, { payloadJson, toUserId }] of messages.entries()) {
      this.#checkPayload(payloadJson, index, fieldOf);
      if (toUserId) await this.directory.requireUser(organizationId, toUserId);
    }

    const timestamp = timestampFromMs(Date.now());
    const envelope = { channelName, senderConsumerId: caller.consumerId, senderUserId: senderId, timestamp };
    const messageIds: string[] = [];
    const drafts = messages.map((message) => {
      const id = newUnorderedId();
      messageIds.push(id);
      return { bytes: this.#encoder.encode(id, envelope, message), senderId, recipientId: message.toUserId };
    });
    const messageCount = await this.store.append({ organizationId, name: channelName }, drafts);
    return { messageIds, timestamp, messageCount };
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
