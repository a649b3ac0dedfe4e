import { MemoryService } from '../../../gen/mandate/workflows/v1/memory_pb.js';
import { apps } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { confirm } from '../forms/actions.js';
import { Faint, Name, Time } from '../ui/cells.js';
import { CatalogueFilter, Filters, useParam } from '../ui/filters.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';

const { method } = MemoryService;

export default function Memories() {
  return (
    <Page title="Memories" about="What apps have kept from your goals, and recall for the next.">
      <Filters>
        <CatalogueFilter param="app" label="App" all="Any app" from={apps} />
      </Filters>
      <List
        of={useList(method.listMemories, { appId: useParam('app')[0] }, (reply) => reply.memories)}
        empty={['No memories', 'A run from a goal keeps one for each step.']}
        columns={{
          Memory: (row) =>
            row.readable ? (
              <span className="lines">{row.text}</span>
            ) : (
              <Faint>It comes from a file that you can no longer read, and is not recalled.</Faint>
            ),
          App: (row) => <Name of={apps} id={row.appId} />,
          Kept: (row) => <Time at={row.createTime} />,
        }}
        buttons={({ id }) => [
          confirm({
            label: 'Forget',
            title: 'Forget this?',
            about: 'No run recalls it again.',
            method: method.deleteMemory,
            request: { id },
          }),
        ]}
      />
    </Page>
  );
}
