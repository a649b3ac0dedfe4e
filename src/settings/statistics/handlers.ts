import { StatisticsService } from '../../../gen/mandate/settings/v1/statistics_pb.js';
import { listScope } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { toTimestamp } from '../../rpc/times.js';
import { selectStatistics } from './queries.js';
import type { CallStatistics } from './statistics.js';

export function statisticsEndpoints(statistics: CallStatistics): Endpoint[] {
  return implement(StatisticsService, {
    async getCallStatistics(_, { caller }) {
      await statistics.flush();
      const rows = await selectStatistics(statistics.db, listScope(caller));
      return {
        methods: rows.map((row) => ({
          method: row.method,
          callCount: BigInt(row.call_count),
          errorCount: BigInt(row.error_count),
          meanMs: row.total_ms / Number(row.call_count),
          maxMs: row.max_ms,
          recentMedianMs: row.percentiles_ms[0],
          recentP95Ms: row.percentiles_ms[1],
          lastCallTime: toTimestamp(row.last_called_at),
        })),
      };
    },
  });
}
