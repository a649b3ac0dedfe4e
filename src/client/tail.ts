import type { Client } from '@connectrpc/connect';
import type { SignalService, TailResponse } from '../../gen/mandate/signals/v1/signal_pb.js';
import { type ReconnectOptions, reconnecting } from './reconnecting.js';

export interface TailStart {
  readonly channelName: string;
  /** Resume after this cursor. */
  readonly cursor?: string;
  /** With no cursor, start at the oldest kept message instead of the next new one. */
  readonly fromOldest?: boolean;
}

export type TailOptions = ReconnectOptions;

export async function* tail(
  service: Client<typeof SignalService>,
  start: TailStart,
  options?: TailOptions,
): AsyncGenerator<TailResponse, void> {
  let request = start;
  for await (const reply of reconnecting((signal) => service.tail(request, { signal }), options)) {
    request = { channelName: start.channelName, cursor: reply.cursor };
    yield reply;
  }
}
