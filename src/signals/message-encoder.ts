import type { DescField } from '@bufbuild/protobuf';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { type Timestamp, TimestampSchema } from '@bufbuild/protobuf/wkt';
import { type SignalMessage, SignalMessageSchema } from '../../gen/code/obp/grpc/signal/g1/signal_pb.js';

/** What the sender gives of a message. */
export type Outgoing = Pick<SignalMessage, 'toUserId' | 'messageType' | 'payloadJson'>;

/** What the server adds, alike for all messages of a call. */
type Envelope = Pick<SignalMessage, 'channelName' | 'senderConsumerId' | 'senderUserId'> & {
  timestamp: Timestamp;
};

const { field } = SignalMessageSchema;

/** Encodes `SignalMessage`s with one allocation each. `toBinary` grows a new buffer for every message. */
export class MessageEncoder {
  readonly #writer = new BinaryWriter();

  encode(id: string, envelope: Envelope, message: Outgoing): Uint8Array {
    const { seconds, nanos } = envelope.timestamp;
    this.#text(field.messageId, id);
    this.#text(field.channelName, envelope.channelName);
    this.#text(field.senderConsumerId, envelope.senderConsumerId);
    this.#text(field.senderUserId, envelope.senderUserId);
    this.#text(field.toUserId, message.toUserId);
    this.#writer.tag(field.timestamp.number, WireType.LengthDelimited).fork();
    this.#writer.tag(TimestampSchema.field.seconds.number, WireType.Varint).int64(seconds);
    if (nanos > 0) this.#writer.tag(TimestampSchema.field.nanos.number, WireType.Varint).int32(nanos);
    this.#writer.join();
    this.#text(field.messageType, message.messageType);
    this.#text(field.payloadJson, message.payloadJson);
    return this.#writer.finish();
  }

  #text({ number }: DescField, text: string): void {
    if (text) this.#writer.tag(number, WireType.LengthDelimited).string(text);
  }
}
