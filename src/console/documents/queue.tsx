import { Drawer, Stack } from '@mantine/core';
import { lazy, Suspense } from 'react';
import { Link } from 'wouter';
import { DocumentService } from '../../../gen/mandate/documents/v1/document_pb.js';
import { useList } from '../api/paging.js';
import { Buttons } from '../ui/actions.js';
import { Time, Titled } from '../ui/cells.js';
import { useParam } from '../ui/filters.js';
import { counted } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { Loading } from '../ui/states.js';
import { List } from '../ui/table.js';
import { approve, requestChanges } from './actions.js';

const Past = lazy(async () => ({ default: (await import('./history.js')).Past }));

export default function Queue() {
  const list = useList(DocumentService.method.listReviewQueue, {}, ({ entries }) =>
    entries.flatMap(({ document, ...entry }) => (document ? [{ ...entry, id: document.id, document }] : [])),
  );
  const [shownId, setShownId] = useParam('document');
  const shown = list.data?.find(({ id }) => id === shownId)?.document;
  return (
    <Page title="Approvals" about="Documents that wait for your review, the longest waiting first.">
      <List
        of={list}
        empty="Nothing waits for your review"
        columns={{
          Document: ({ id, document }) => (
            <Titled href={`/documents/approvals?document=${id}`} title={document.title} />
          ),
          Author: ({ document }) => document.userNames[document.authorUserId],
          Space: (row) => row.spaceName,
          Submitted: ({ document }) => <Time at={document.review?.submitTime} />,
          Waiting: ({ daysWaited }) => (daysWaited > 0 ? counted(daysWaited, 'day') : 'Under a day'),
        }}
        buttons={({ document }) => [approve(document), requestChanges(document)]}
      />
      <Drawer
        opened={Boolean(shown)}
        onClose={() => setShownId('')}
        position="right"
        size="xl"
        title="Preview"
        zIndex={190}
      >
        {shown && (
          <Stack>
            <Buttons actions={[approve(shown), requestChanges(shown)]} leads />
            <Suspense fallback={<Loading />}>
              <Past id={shown.id} version={shown.version} />
            </Suspense>
            <Link href={`/documents/${shown.id}`}>Open it, with its history</Link>
          </Stack>
        )}
      </Drawer>
    </Page>
  );
}
