import { useQuery } from '@connectrpc/connect-query';
import { Text } from '@mantine/core';
import { FileService, FileStatus } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import { useRefreshOnChange } from '../api/calls.js';
import { collections } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { Name, Status, Time, Titled } from '../ui/cells.js';
import {
  CatalogueFilter,
  ChoiceFilter,
  choicesOf,
  Filters,
  TextFilter,
  useEnumParam,
  useParam,
} from '../ui/filters.js';
import { counted, formatBytes, formatCount } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { changesTo, download, isPending, lastReading } from './file-actions.js';
import { Uploader } from './uploader.js';

const { method } = FileService;

export default function Files() {
  const [[collectionId], [query], status] = [
    useParam('collection'),
    useParam('q'),
    useEnumParam('status', FileStatus),
  ];
  const list = useList(method.listFiles, { collectionId, query, status }, (reply) => reply.files, {
    pollMs: (files) => files.some(isPending) && 1500,
  });
  const totals = useQuery(method.getFileStatistics, { collectionId }).data;
  useRefreshOnChange(list.data?.map(lastReading).join(), method.getFileStatistics);
  const about = totals?.fileCount
    ? `${counted(totals.fileCount, 'file')} that you may read: ${formatBytes(totals.sizeBytes)}, in ${counted(totals.chunkCount, 'passage')}.`
    : 'What search and chat answer from.';
  return (
    <Page title="Files" about={about}>
      {useSession().may(method.uploadFile) && <Uploader collectionId={collectionId} />}
      <Filters>
        <TextFilter param="q" label="Filter by name" />
        <CatalogueFilter param="collection" label="Collection" all="All collections" from={collections} />
        <ChoiceFilter param="status" label="Status" all="Any status" choices={choicesOf(FileStatus)} />
      </Filters>
      <List
        of={list}
        empty={query || status ? 'No file matches' : 'No files yet'}
        columns={{
          Name: ({ id, filename, description, failureMessage, warnings }) => (
            <>
              <Titled href={`/files/${id}`} title={filename}>
                {warnings[0] ?? description}
              </Titled>
              <Text size="xs" c="var(--mantine-color-error)">
                {failureMessage}
              </Text>
            </>
          ),
          Collection: (row) => <Name of={collections} id={row.collectionId} />,
          Status: (row) => <Status is={FileStatus[row.status]} />,
          Size: (row) => formatBytes(row.sizeBytes),
          Passages: (row) => formatCount(row.chunkCount),
          Added: (row) => <Time at={row.createTime} />,
        }}
        figures={['Size', 'Passages']}
        menu={(file) => [download(file), ...changesTo(file)]}
      />
    </Page>
  );
}
