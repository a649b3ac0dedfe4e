import type { Run } from './store.js';

/** Reads what `pack_run` in channel.lua writes. The messages are views of the buffer, not copies. */
export function unpackRun(packed: Buffer): Run {
  const lineEnd = packed.indexOf('\n');
  const [position = '', ...entries] = packed.toString('latin1', 0, lineEnd).split(';').filter(Boolean);
  const [epoch, sequence] = position.split(' ');
  let offset = lineEnd + 1;
  const messages = entries.map((entry) => {
    const [sequence, size, senderId = '', recipientId = ''] = entry.split(' ');
    const bytes = packed.subarray(offset, offset + Number(size));
    offset += bytes.length;
    return { bytes, senderId, recipientId, sequence: Number(sequence) };
  });
  return { messages, position: { epoch: Number(epoch), sequence: Number(sequence) } };
}
