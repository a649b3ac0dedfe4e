import type { ReactNode } from 'react';
import type { Fetched } from '../api/paging.js';
import { Page, type Tab } from './page.js';
import { Failure, Loaded } from './states.js';

interface LoadedPageProps<Query extends Fetched<unknown>> {
  readonly from: Query;
  /** Until the thing has given its own. */
  readonly title: string;
  readonly back: Tab;
  children(data: NonNullable<Query['data']>): ReactNode;
}

/** The page of one thing, which has a heading and a way back also while that is loading or missing. */
export function LoadedPage<Query extends Fetched<unknown>>({
  from,
  title,
  back,
  children,
}: LoadedPageProps<Query>) {
  if (!from.data)
    return (
      <Page title={title} back={back}>
        <Loaded from={from}>{children}</Loaded>
      </Page>
    );
  return (
    <>
      {Boolean(from.error) && <Failure error={from.error} refetch={from.refetch} />}
      {children(from.data)}
    </>
  );
}
