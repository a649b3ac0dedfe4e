import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { TailResponseSchema } from '../../../gen/mandate/signals/v1/signal_pb.js';
import type { Cursors } from '../cursor.js';
import type { Run, StoredMessage } from '../store/store.js';

/** Small, since a stalled reader's transport holds a copy of its last reply. */
export const maxTailReplyBytes = 256 * 1024;

const { field } = TailResponseSchema;

/** A run as one encoded `TailResponse`, or as several if it is large. The messages are copied, not re-encoded. */
export function encodeReplies({ messages, position }: Run, cursors: Cursors, gap: boolean): Uint8Array[] {
  const replies: Uint8Array[] = [];
  let [first, bytes] = [0, 0];
  for (const [index, message] of messages.entries()) {
    bytes += message.bytes.length;
    if (bytes <= maxTailReplyBytes || index === first) continue;
    const cursor = cursors.format({ epoch: position.epoch, sequence: message.sequence - 1 });
    replies.push(encodeReply(messages.slice(first, index), cursor, gap && first === 0));
    [first, bytes] = [index, message.bytes.length];
  }
  replies.push(encodeReply(messages.slice(first), cursors.format(position), gap && first === 0));
  return replies;
}

export function encodeReply(messages: readonly StoredMessage[], cursor: string, gap: boolean): Uint8Array {
  const writer = new BinaryWriter();
  for (const { bytes } of messages) writer.tag(field.messages.number, WireType.LengthDelimited).bytes(bytes);
  writer.tag(field.cursor.number, WireType.LengthDelimited).string(cursor);
  if (gap) writer.tag(field.gap.number, WireType.Varint).bool(true);
  return writer.finish();
}
