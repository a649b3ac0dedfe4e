// Without TLS a browser has six connections for all its tabs together, and a stream takes one. So only a tab
// that can be seen holds a stream, and one tab follows a channel that all of them need.
import { createClient } from '@connectrpc/connect';
import { useDocumentVisibility } from '@mantine/hooks';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { SignalService, type TailResponse } from '../../../gen/mandate/signals/v1/signal_pb.js';
import type { ReconnectOptions } from '../../client/reconnecting.js';
import { tail } from '../../client/tail.js';
import { useSession } from './session.js';
import { transport } from './transport.js';

const signals = createClient(SignalService, transport);
const restartMs = 30_000;

export interface StreamState {
  readonly isLive: boolean;
  /** What has ended it. */
  readonly error: unknown;
  refetch(): void;
}

/** @param open called again after each pause, so it must go on from where it was */
export function useStream<Reply>(
  open: (options: ReconnectOptions) => AsyncIterable<Reply>,
  onReply: (reply: Reply) => void,
  enabled = true,
): StreamState {
  const [isLive, setLive] = useState(false);
  const [error, setError] = useState<unknown>();
  const isWanted = useDocumentVisibility() === 'visible' && enabled && !error;
  const begin = useEffectEvent(open);
  const take = useEffectEvent(onReply);
  useEffect(() => {
    if (!isWanted) return;
    const stop = new AbortController();
    (async () => {
      for await (const reply of begin({ signal: stop.signal, onRetry: () => setLive(false) })) {
        if (stop.signal.aborted) return;
        setLive(true);
        take(reply);
      }
    })().catch(setError);
    return () => {
      stop.abort();
      setLive(false);
    };
  }, [isWanted]);
  return { isLive, error, refetch: () => setError(undefined) };
}

/** For another channel, mount the component anew. */
export function useTail(
  channelName: string,
  onReply: (reply: TailResponse) => void,
  { fromOldest = false, enabled = true } = {},
): StreamState {
  const cursor = useRef('');
  return useStream(
    (options) =>
      tail(
        signals,
        cursor.current ? { channelName, cursor: cursor.current } : { channelName, fromOldest },
        options,
      ),
    (reply) => {
      cursor.current = reply.cursor;
      onReply(reply);
    },
    enabled,
  );
}

/** Calls back in every tab when a channel has news, or may have had some while no tab was listening. */
export function useNews(channelName: string, onNews: () => void): void {
  const { userId, organizationId, has } = useSession();
  const isWanted = useDocumentVisibility() === 'visible' && has('signals:read');
  const tell = useEffectEvent(onNews);
  useEffect(() => {
    if (!isWanted) return;
    const name = `mandate.${userId}.${organizationId}.${channelName}`;
    const [stop, tabs] = [new AbortController(), new BroadcastChannel(name)];
    const { signal } = stop;
    tabs.onmessage = () => tell();
    async function follow(): Promise<void> {
      let isFirst = true;
      for await (const { messages, gap } of tail(signals, { channelName }, { signal })) {
        if (isFirst || gap || messages.length > 0) {
          tabs.postMessage(null);
          tell();
        }
        isFirst = false;
      }
    }
    function lead(): void {
      // A page that is neither on https nor on this machine has no locks.
      const leading = navigator.locks?.request(name, { signal }, follow) ?? follow();
      leading.catch(() => signal.aborted || setTimeout(lead, restartMs));
    }
    lead();
    return () => {
      stop.abort();
      tabs.close();
    };
  }, [isWanted, userId, organizationId, channelName]);
}
