import type { DescMessage, DescMethodUnary, MessageInitShape, MessageShape } from '@bufbuild/protobuf';
import { Code } from '@connectrpc/connect';
import { callUnaryMethod, createConnectQueryKey } from '@connectrpc/connect-query';
import { QueryCache, QueryClient, type QueryFilters } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import { hasCode, reasonOf } from './errors.js';
import { transport } from './transport.js';

export const sessionKey = ['session'];

export const queries = new QueryClient({
  queryCache: new QueryCache({
    onError: (error, { queryKey }) => {
      if (queryKey[0] !== sessionKey[0]) noticeSignOut(error);
    },
  }),
  defaultOptions: {
    queries: {
      // The server may be on this machine, whatever the browser thinks of its network.
      networkMode: 'always',
      retry: (count, error) => count < 2 && (!reasonOf(error) || hasCode(error, Code.Unavailable)),
    },
  },
});

export async function call<In extends DescMessage, Out extends DescMessage>(
  method: DescMethodUnary<In, Out>,
  request: MessageInitShape<In>,
  signal?: AbortSignal,
  headers?: Record<string, string>,
): Promise<MessageShape<Out>> {
  try {
    return await callUnaryMethod(transport, method, request, { signal, headers });
  } catch (error) {
    noticeSignOut(error);
    throw error;
  }
}

/** Reads again what these RPCs have given, or with none, all that is on the screen but for queries with `meta.isApart`. */
export async function refresh(...methods: DescMethodUnary[]): Promise<void> {
  const keys = methods.map((schema) => createConnectQueryKey({ schema, cardinality: undefined }));
  const filters: QueryFilters[] =
    keys.length > 0 ? keys.map((queryKey) => ({ queryKey })) : [{ predicate: ({ meta }) => !meta?.isApart }];
  await Promise.all(filters.map(invalidate));
}

/** For what goes with a value that is polled: it is read again whenever that changes. */
export function useRefreshOnChange(value: unknown, ...methods: DescMethodUnary[]): void {
  const last = useRef(value);
  useEffect(() => {
    if (last.current !== undefined && last.current !== value) void refresh(...methods);
    last.current = value;
  });
}

/** A query's first reading is not begun anew, as later ones are, though it may be out of date. So another follows it. */
async function invalidate(filter: QueryFilters): Promise<void> {
  const unread = queries
    .getQueryCache()
    .findAll({ ...filter, fetchStatus: 'fetching' })
    .filter(({ state }) => state.data === undefined);
  await queries.invalidateQueries(filter);
  await queries.invalidateQueries({ predicate: (query) => unread.includes(query) });
}

function noticeSignOut(error: unknown): void {
  if (hasCode(error, Code.Unauthenticated) && queries.getQueryData(sessionKey))
    void queries.invalidateQueries({ queryKey: sessionKey }, { cancelRefetch: false });
}
