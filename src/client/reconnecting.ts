import { Code, ConnectError } from '@connectrpc/connect';
import { reasonOf, retryDelayMsOf } from './errors.js';

export interface ReconnectOptions {
  /** Aborting it ends the loop, without an error. */
  readonly signal?: AbortSignal;
  /** How long to go on reconnecting before the error is thrown. Ten minutes by default. */
  readonly maxOutageMs?: number;
  /** Told of each failure that will be retried. */
  readonly onRetry?: (error: ConnectError) => void;
}

/** Begins a stream, after what the earlier ones have given. One that can begin in silence says when it is open. */
type Open<Reply> = (signal: AbortSignal, onOpen: () => void) => AsyncIterable<Reply>;

/** The server writes at least every 30 s, so a connection that is silent for this long is dead. */
const maxSilenceMs = 75_000;
const firstDelayMs = 100;
const maxDelayMs = 5000;

/** A failure before the first stream is open is thrown, as is a refusal that waiting cannot cure. */
export async function* reconnecting<Reply>(
  open: Open<Reply>,
  { signal, maxOutageMs = 600_000, onRetry }: ReconnectOptions = {},
): AsyncGenerator<Reply, void> {
  let hasOpened = false;
  const onOpen = () => {
    hasOpened = true;
  };
  let outage: { sinceMs: number; delayMs: number } | undefined;
  while (!signal?.aborted) {
    try {
      for await (const reply of readOnce((hangUp) => open(hangUp, onOpen), signal)) {
        onOpen();
        outage = undefined;
        yield reply;
      }
    } catch (thrown) {
      if (signal?.aborted) return;
      const error = ConnectError.from(thrown);
      outage ??= { sinceMs: Date.now(), delayMs: firstDelayMs };
      // With jitter, so that the readers of a node that stops do not all come back at once.
      const waitMs = Math.max(retryDelayMsOf(error) ?? 0, outage.delayMs) * (1 + Math.random() / 2);
      if (!hasOpened || !canPass(error) || Date.now() + waitMs - outage.sinceMs > maxOutageMs) throw error;
      outage.delayMs = Math.min(2 * outage.delayMs, maxDelayMs);
      onRetry?.(error);
      await wait(waitMs, signal);
    }
  }
}

/** One stream. It never ends but by throwing, and it hangs up when its reader leaves. */
async function* readOnce<Reply>(
  open: (signal: AbortSignal) => AsyncIterable<Reply>,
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
    for await (const reply of open(AbortSignal.any(signals))) {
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
