import { StatisticsService } from '../../../gen/mandate/settings/v1/statistics_pb.js';
import { useList } from '../api/paging.js';
import { Time, Titled } from '../ui/cells.js';
import { formatCount, formatMs } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';

export default function Calls() {
  const list = useList(StatisticsService.method.getCallStatistics, {}, ({ methods }) =>
    methods.toSorted((one, other) => Number(other.callCount - one.callCount)),
  );
  return (
    <Page title="Calls" about="How much each RPC is used, and how long its last 100 calls took.">
      <List
        of={list}
        empty="No calls have been counted yet"
        columns={{
          RPC: ({ method }) => <Titled title={method.split('/')[1]}>{method.split('/')[0]}</Titled>,
          Calls: (row) => formatCount(row.callCount),
          Errors: (row) => formatCount(row.errorCount),
          Median: (row) => formatMs(row.recentMedianMs),
          '95th percentile': (row) => formatMs(row.recentP95Ms),
          Last: (row) => <Time at={row.lastCallTime} />,
        }}
        figures={['Calls', 'Errors', 'Median', '95th percentile']}
      />
    </Page>
  );
}
