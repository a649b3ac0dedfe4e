import { useQuery } from '@connectrpc/connect-query';
import { Alert } from '@mantine/core';
import { useParams } from 'wouter';
import { type Source as Place, SourceService } from '../../../gen/mandate/sources/v1/source_pb.js';
import { type Sync, SyncPhase, SyncStatus } from '../../../gen/mandate/sources/v1/sync_pb.js';
import { credentials } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { connect } from '../models/connecting.js';
import { type Action, goTo } from '../ui/actions.js';
import { Name, Status, Time, Titled } from '../ui/cells.js';
import { Facts } from '../ui/figures.js';
import { formatCount, inWords } from '../ui/format.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Block, Card, Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { Readers } from './readers.js';
import { changeSource, isSyncing, kinds, removeSource, syncOrStop } from './source-forms.js';

const { method } = SourceService;
const back = { href: '/sources', label: 'Sources' };
const counts = ['added', 'updated', 'deleted', 'failed'] as const;

export default function Source() {
  const query = useQuery(
    method.getSource,
    { id: useParams().id },
    { refetchInterval: ({ state }) => (state.data?.source && isSyncing(state.data.source) ? 1000 : false) },
  );
  return (
    <LoadedPage from={query} title="Source" back={back}>
      {({ source }) => source && <Details source={source} />}
    </LoadedPage>
  );
}

function Details({ source }: { source: Place }) {
  const { id, name, location, credentialId, collectionId, needsReconnect, nextSyncTime } = source;
  const syncs = useList(method.listSyncs, { sourceId: id }, (reply) => reply.syncs, {
    pollMs: ([last]) => (isSyncing(source) || (last !== undefined && !last.endTime)) && 1000,
  });
  const { $typeName: _, ...place } = location.value ?? {};
  return (
    <Page
      title={name}
      about={location.case && kinds[location.case].label}
      back={back}
      actions={[
        needsReconnect ? connect(credentialId) : syncOrStop(source),
        goTo('Its files', `/files?collection=${collectionId}`),
      ]}
      more={[needsReconnect && syncOrStop(source), changeSource(source), removeSource(source)]}
    >
      {needsReconnect && (
        <Alert color="orange">The provider has refused its credential, or it has never been connected.</Alert>
      )}
      <Card>
        <Facts
          of={{
            Location: Object.values(place).flat().filter(Boolean).join(', ') || 'Everything',
            Credential: credentialId && <Name of={credentials} id={credentialId} />,
            Readers: <Readers of={source} />,
            'Next sync': <Time at={nextSyncTime} otherwise="Not scheduled" />,
          }}
        />
      </Card>
      <Block title="Syncs">
        <List
          of={syncs}
          empty="It has not been synced"
          columns={{
            Started: (row) => (
              <Titled title={<Time at={row.createTime} />}>
                {row.failureMessage ||
                  (row.status === SyncStatus.RUNNING &&
                    `${inWords(String(SyncPhase[row.phase]))}: ${row.counts?.downloaded} of ${row.counts?.due} downloaded`)}
              </Titled>
            ),
            Status: (row) => <Status is={SyncStatus[row.status]} />,
            ...Object.fromEntries(
              counts.map((count) => [inWords(count), (row: Sync) => formatCount(row.counts?.[count] ?? 0)]),
            ),
          }}
          figures={counts.map(inWords)}
          buttons={(row) => [Boolean(row.counts?.failed) && showErrors(row.id)]}
        />
      </Block>
    </Page>
  );
}

const showErrors = (syncId: string): Action => ({
  label: 'What failed',
  run: (open) => open({ title: 'What failed', size: 'xl', content: () => <Errors syncId={syncId} /> }),
});

function Errors({ syncId }: { syncId: string }) {
  const list = useList(method.listSyncErrors, { syncId }, (reply) => reply.errors);
  return (
    <List of={list} empty="Nothing" columns={{ Path: (row) => row.path, Reason: (row) => row.message }} />
  );
}
