import { type Client, Code, ConnectError } from '@connectrpc/connect';
import type { SignalService, TailResponse } from '../../gen/mandate/signals/v1/signal_pb.js';
import { reasonOf, retryDelayMsOf } from './errors.js';

export interface TailStart {
  readonly channelName: string;
  /** Resume after this cursor. */
  readonly cursor?: string;
  /** With no cursor, start at the oldest kept message instead of the next new one. */
  readonly fromOldest?: boolean;
}

export interface TailOptions {
  /** Aborting it ends the loop, without an error. */
  readonly signal?: AbortSignal;
  /** How long to go on reconnecting before the error is thrown. Ten minutes by default. */
  readonly maxOutageMs?: number;
  /** Told of each failure that will be retried. */
  readonly onRetry?: (error: ConnectError) => void;
}

/** The server writes at least every 30 s, so a connection that is silent for this long is dead. */
const maxSilenceMs = 75_000;
const firstDelayMs = 100;
const maxDelayMs = 5000;

/** A failure before the first reply is thrown, as is a refusal that waiting cannot cure. */
export async function* tail(
  service: Client<typeof SignalService>,
  start: TailStart,
  { signal, maxOutageMs = 600_000, onRetry }: TailOptions = {},
): AsyncGenerator<TailResponse, void> {
  let request = start;
  let outage: { sinceMs: number; delayMs: number } | undefined;
  while (!signal?.aborted) {
    try {
      for await (const reply of readOnce(service, request, signal)) {
        request = { channelName: start.channelName, cursor: reply.cursor };
        outage = undefined;
        yield reply;
      }
    } catch (thrown) {
      if (signal?.aborted) return;
      const error = ConnectError.from(thrown);
      outage ??= { sinceMs: Date.now(), delayMs: firstDelayMs };
      // With jitter, so that the readers of a node that stops do not all come back at once.
      const waitMs = Math.max(retryDelayMsOf(error) ?? 0, outage.delayMs) * (1 + Math.random() / 2);
      if (request === start || !canPass(error) || Date.now() + waitMs - outage.sinceMs > maxOutageMs)
        throw error;
      outage.delayMs = Math.min(2 * outage.delayMs, maxDelayMs);
      onRetry?.(error);
      await wait(waitMs, signal);
    }
  }
}

/** One stream. It never ends but by throwing, and it hangs up when its reader leaves. */
async function* readOnce(
  service: Client<typeof SignalService>,
  request: TailStart,
  signal: AbortSignal | undefined,
) {
  const hangUp = new AbortController();
  const watchSilence = () =>
    setTimeout(
      () => hangUp.abort(new ConnectError('The server fell silent.', Code.Unavailable)),
      maxSilenceMs,
    );
  let silence = watchSilence();
  try {
    const signals = signal ? [signal, hangUp.signal] : [hangUp.signal];
    for await (const reply of service.tail(request, { signal: AbortSignal.any(signals) })) {
      clearTimeout(silence);
      yield reply;
      silence = watchSilence();
    }
    throw new ConnectError('The stream ended.', Code.Unavailable);
  } finally {
    clearTimeout(silence);
    hangUp.abort();
  }
}

/** An error with no reason is the network's or a proxy's. */
function canPass(error: ConnectError): boolean {
  return !reasonOf(error) || error.code === Code.Unavailable || error.code === Code.ResourceExhausted;
}

function wait(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const finish = () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', finish);
      resolve();
    };
    const timer = setTimeout(finish, milliseconds);
    signal?.addEventListener('abort', finish);
  });
}
