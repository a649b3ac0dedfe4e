import { SourceService } from '../../../gen/mandate/sources/v1/source_pb.js';
import { SyncStatus } from '../../../gen/mandate/sources/v1/sync_pb.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { oneOf } from '../ui/actions.js';
import { Faint, Status, Time, Titled } from '../ui/cells.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { Readers } from './readers.js';
import { addSource, changeSource, isSyncing, kinds, removeSource, syncOrStop } from './source-forms.js';

export default function Sources() {
  const { has } = useSession();
  const list = useList(SourceService.method.listSources, {}, (reply) => reply.sources, {
    pollMs: (sources) => sources.some(isSyncing) && 1500,
  });
  const offered = (Object.keys(kinds) as (keyof typeof kinds)[]).filter(
    (kind) => kind !== 'folder' || has('system:manage'),
  );
  return (
    <Page
      title="Sources"
      about="A source keeps a collection in step with a drive, a repository, Slack or a folder."
      actions={[oneOf('New source', offered.map(addSource))]}
    >
      <List
        of={list}
        empty="No sources"
        columns={{
          Name: ({ id, name, location }) => (
            <Titled href={`/sources/${id}`} title={name}>
              {location.case && kinds[location.case].label}
            </Titled>
          ),
          Readers: (row) => <Readers of={row} />,
          Status: ({ lastSync, needsReconnect }) =>
            needsReconnect ? (
              <Status is="NEEDS_RECONNECTING" />
            ) : lastSync ? (
              <Status is={SyncStatus[lastSync.status]} />
            ) : (
              <Faint>Never synced</Faint>
            ),
          'Last sync': (row) => <Time at={row.lastSync?.endTime} />,
          'Next sync': (row) => <Time at={row.nextSyncTime} />,
        }}
        buttons={(row) => [syncOrStop(row)]}
        menu={(row) => [changeSource(row), removeSource(row)]}
      />
    </Page>
  );
}
