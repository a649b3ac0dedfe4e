import type { DescMessage, DescMethodUnary, MessageInitShape, MessageShape } from '@bufbuild/protobuf';
import { createConnectQueryKey } from '@connectrpc/connect-query';
import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { call } from './calls.js';

const maxPageSize = 1000;
const maxPages = 20;

/** What is being fetched. */
export interface Fetched<Data> {
  readonly data: Data | undefined;
  readonly error: unknown;
  refetch(): unknown;
}

export interface Listing<Item> extends Fetched<readonly Item[]> {
  /** Set while there is another page. */
  readonly more?: { load(): unknown; readonly isLoading: boolean };
}

interface ListOptions<Item> {
  readonly enabled?: boolean;
  /** After how long to read it again. */
  readonly pollMs?: (items: readonly Item[]) => number | false;
}

type Picker<Out extends DescMessage, Item> = (reply: MessageShape<Out>) => readonly Item[];

const tokenOf = (reply: object): string | undefined => Reflect.get(reply, 'nextPageToken') || undefined;

/** A list that grows by a page when asked. */
export function useList<In extends DescMessage, Out extends DescMessage, Item>(
  method: DescMethodUnary<In, Out>,
  input: MessageInitShape<In>,
  pick: Picker<Out, Item>,
  { enabled, pollMs }: ListOptions<Item> = {},
): Listing<Item> {
  const query = useInfiniteQuery({
    queryKey: createConnectQueryKey({ schema: method, input, cardinality: 'infinite' }),
    queryFn: ({ pageParam, signal }) => call(method, { ...input, pageToken: pageParam }, signal),
    initialPageParam: '',
    getNextPageParam: tokenOf,
    enabled,
    refetchInterval: ({ state }) => pollMs?.(state.data?.pages.flatMap(pick) ?? []) ?? false,
  });
  const more = { load: () => query.fetchNextPage(), isLoading: query.isFetchingNextPage };
  return {
    data: query.data?.pages.flatMap(pick),
    error: query.error,
    refetch: query.refetch,
    more: query.hasNextPage ? more : undefined,
  };
}

/** The whole of a list, for a tree, a chart or a choice. */
export function useAll<In extends DescMessage, Out extends DescMessage, Item>(
  method: DescMethodUnary<In, Out>,
  input: MessageInitShape<In>,
  pick: Picker<Out, Item>,
  { enabled, staleTime }: { enabled?: boolean; staleTime?: number } = {},
): Fetched<Item[]> {
  const { data, error, refetch } = useQuery({
    queryKey: [...createConnectQueryKey({ schema: method, input, cardinality: 'finite' }), 'all'],
    queryFn: ({ signal }) => readPages(method, input, signal),
    enabled,
    staleTime,
  });
  return { data: data?.flatMap(pick), error, refetch };
}

export async function readPages<In extends DescMessage, Out extends DescMessage>(
  method: DescMethodUnary<In, Out>,
  input: MessageInitShape<In>,
  signal?: AbortSignal,
): Promise<MessageShape<Out>[]> {
  const pages: MessageShape<Out>[] = [];
  let pageToken: string | undefined;
  do {
    if (pages.length === maxPages)
      throw new Error(`There is more than the ${maxPages} pages that the console reads at once.`);
    const page = await call(method, { ...input, pageSize: maxPageSize, pageToken }, signal);
    pages.push(page);
    pageToken = tokenOf(page);
  } while (pageToken);
  return pages;
}
