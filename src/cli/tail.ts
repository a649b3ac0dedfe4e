import { timestampDate } from '@bufbuild/protobuf/wkt';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { SignalMessageSchema } from '../../gen/code/obp/grpc/signal/g1/signal_pb.js';
import type { SignalMessage, TailStart } from '../client/index.js';
import { addClientCommand, type Connection, withConnection } from './connection.js';
import { asJson, note, print, printable } from './output.js';

export function addTailCommand(program: Command): void {
  addClientCommand(program, 'tail')
    .description("print a channel's messages as they come, reconnecting when need be")
    .argument('<channel>')
    .option('--from-oldest', 'begin with the messages that the channel keeps')
    .addOption(
      new Option('--cursor <cursor>', 'resume where an earlier tail stopped').conflicts('fromOldest'),
    )
    .option('--count <number>', 'stop after this many messages', parsePositiveCount)
    .action((channelName: string, { cursor, fromOldest, count }, command: Command) =>
      withConnection(command, (connection) => tail(connection, { channelName, cursor, fromOldest }, count)),
    );
}

/** Messages go to stdout, and all else to stderr. */
async function tail(
  { client, json }: Connection,
  start: TailStart,
  count = Number.POSITIVE_INFINITY,
): Promise<void> {
  const interrupt = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => interrupt.abort());
  let cursor: string | undefined;
  let isConnected = false;
  let printed = 0;
  const onRetry = () => {
    if (isConnected) note(json, 'Lost the connection; reconnecting…', { connected: false });
    isConnected = false;
  };
  for await (const reply of client.tail(start, { signal: interrupt.signal, onRetry })) {
    if (!isConnected) note(json, `Listening on ${start.channelName}.`, { connected: true });
    isConnected = true;
    if (reply.gap) note(json, 'Gap: messages may be missing here.', { gap: true });
    for (const message of reply.messages) {
      await print(json ? asJson(SignalMessageSchema, message) : describe(message));
      if (++printed === count) return;
    }
    cursor = reply.cursor;
  }
  if (cursor) note(json, `To resume: --cursor ${cursor}`, { cursor });
}

function describe({ timestamp, senderUserId, toUserId, messageType, payloadJson }: SignalMessage): string {
  const time = timestamp ? timestampDate(timestamp).toISOString() : '';
  const parts = [
    time,
    senderUserId,
    toUserId && `→ ${toUserId}`,
    messageType && `[${messageType}]`,
    payloadJson.trim(),
  ];
  return printable(parts.filter(Boolean).join(' '));
}

function parsePositiveCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}
