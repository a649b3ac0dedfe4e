import { sql } from 'kysely';
import { prepared } from '../../platform/database/round-trips.js';
import { startDue } from '../recipes/schedule.js';
import type { Workflows } from '../workflows.js';
import { patrolWaitingRuns } from './lapses.js';
import { sweep } from './sweep.js';

/** Gives a chore for the runs that no job has: those that are due, to be woken, or waiting. With none, it is one query. */
export function tendRuns(workflows: Workflows): () => Promise<void> {
  const patrol = patrolWaitingRuns(workflows);
  const look = prepared<{ has_due: boolean; has_resting: boolean }>(sql`
    select exists (select from recipes where next_run_at <= now()) as has_due,
      exists (select from runs where job_id is null and ended_at is null) as has_resting`);
  return async () => {
    const [found] = (await look.execute(workflows.db)).rows;
    const chores = [
      ...(found?.has_due ? [startDue(workflows)] : []),
      ...(found?.has_resting ? [sweep(workflows), patrol()] : []),
    ];
    for (const outcome of await Promise.allSettled(chores))
      if (outcome.status === 'rejected') throw outcome.reason;
  };
}
