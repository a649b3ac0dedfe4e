import { type RawBuilder, sql } from 'kysely';
import { deleteInBatches } from '../platform/database/expiry.js';
import type { Platform } from '../platform/platform.js';
import { repeat } from '../platform/repeat.js';

const intervalMs = 3_600_000;

/** Deletes what is older than the operator keeps, now and each hour. */
export function keepRetention({ config: { retention }, db, log }: Platform) {
  const rules: [days: number, table: string, isBefore: (time: Date) => RawBuilder<unknown>][] = [
    [retention.audit, 'audit_events', (time) => sql`id < ${firstIdAt(time)}`],
    [
      retention.usage,
      'usage_records',
      (time) =>
        sql`organization_id = any(array(select id from organizations)) and created_at < ${time} and lost_at is null`,
    ],
    [retention.conversations, 'conversations', (time) => sql`updated_at < ${time}`],
  ];
  return repeat('delete what is past its retention', intervalMs, log, async () => {
    for (const [days, table, isBefore] of rules)
      if (days > 0) await deleteInBatches(db, table, isBefore(new Date(Date.now() - days * 86_400_000)));
  });
}

/** Ids begin with their time, and have an index where times have none. */
function firstIdAt(time: Date): string {
  return Math.max(0, time.getTime()).toString(16).padStart(12, '0').padEnd(32, '0');
}
