import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { TailResponseSchema } from '../../../gen/mandate/signals/v1/signal_pb.js';
import type { Cursors } from '../cursor.js';
import type { Position, Run } from '../store/store.js';

/** Small, since a stalled reader's transport holds a copy of its last reply. */
export const maxTailReplyBytes = 256 * 1024;

/** An encoded `TailResponse`, and the position that its cursor names. */
export interface Reply {
  readonly bytes: Uint8Array;
  readonly position: Position;
}

const { field } = TailResponseSchema;

/** Cuts a run into runs that each fit a reply. */
export function splitRun({ messages, position }: Run): Run[] {
  const runs: Run[] = [];
  let [first, bytes] = [0, 0];
  for (const [index, message] of messages.entries()) {
    bytes += message.bytes.length;
    if (bytes <= maxTailReplyBytes || index === first) continue;
    runs.push({
      messages: messages.slice(first, index),
      position: { ...position, sequence: message.sequence - 1 },
    });
    [first, bytes] = [index, message.bytes.length];
  }
  return [...runs, { messages: messages.slice(first), position }];
}

/** The messages are copied, not encoded again. */
export function encodeReply({ messages, position }: Run, cursors: Cursors, gap = false): Reply {
  const writer = new BinaryWriter();
  for (const { bytes } of messages) writer.tag(field.messages.number, WireType.LengthDelimited).bytes(bytes);
  writer.tag(field.cursor.number, WireType.LengthDelimited).string(cursors.format(position));
  if (gap) writer.tag(field.gap.number, WireType.Varint).bool(true);
  return { bytes: writer.finish(), position };
}
