import type { Client } from '@connectrpc/connect';
import type { RunService, WatchRunResponse } from '../../gen/mandate/workflows/v1/run_pb.js';
import { type ReconnectOptions, reconnecting } from './reconnecting.js';

export interface WatchStart {
  readonly id: string;
  /** The position of the last event that the caller has. */
  readonly afterPosition?: number;
}

export async function* watchRun(
  service: Client<typeof RunService>,
  { id, afterPosition }: WatchStart,
  options?: ReconnectOptions,
): AsyncGenerator<WatchRunResponse, void> {
  // A run has no events while it is queued.
  const open = (signal: AbortSignal, onHeader: () => void) =>
    service.watchRun({ id, afterPosition }, { signal, onHeader });
  for await (const reply of reconnecting(open, options)) {
    afterPosition = reply.event?.position ?? afterPosition;
    yield reply;
    if (reply.run) return;
  }
}
