import { useQuery } from '@connectrpc/connect-query';
import { AppService, Tier } from '../../../gen/mandate/agents/v1/app_pb.js';
import { useList } from '../api/paging.js';
import { perform } from '../forms/actions.js';
import { Status, Titled } from '../ui/cells.js';
import { Figures } from '../ui/figures.js';
import { Page } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { List } from '../ui/table.js';

const { method } = AppService;
const pollMs = 5000;

export default function Pool() {
  return (
    <Page
      title="Pool"
      about="The apps that the node which answers has loaded. An app that is not loaded is built for its next chat."
    >
      <Loaded from={useQuery(method.getPoolStatistics, {}, { refetchInterval: pollMs })}>
        {(pool) => (
          <Figures
            of={{
              Loaded: pool.loadedCount,
              'Always loaded': pool.hotCount,
              'On demand': `${pool.demandCount} of ${pool.maxDemandCount}`,
              Plugins: pool.pluginCount,
              Models: pool.modelCount,
              Builds: pool.loadCount,
            }}
          />
        )}
      </Loaded>
      <List
        of={useList(method.listApps, {}, (reply) => reply.apps, { pollMs: () => pollMs })}
        empty="No apps yet"
        columns={{
          App: (row) => (
            <Titled href={`/apps/${row.id}`} title={row.name}>
              {row.problem}
            </Titled>
          ),
          Loading: (row) => (row.tier === Tier.HOT ? 'Always loaded' : 'On demand'),
          Status: (row) => <Status is={row.problem ? 'BROKEN' : row.isReady ? 'LOADED' : 'NOT_LOADED'} />,
          Configuration: (row) => <code>{row.configHash.slice(0, 12)}</code>,
        }}
        buttons={({ id, isReady }) =>
          isReady
            ? [
                perform({
                  label: 'Reload',
                  method: method.reloadApp,
                  request: { id },
                  done: 'It is built anew.',
                }),
                perform({ label: 'Unload', method: method.unloadApp, request: { id } }),
              ]
            : [perform({ label: 'Load', method: method.loadApp, request: { id } })]
        }
      />
    </Page>
  );
}
