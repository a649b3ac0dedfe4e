import { recordServerAction } from '../../audit/index.js';
import { isOutage } from '../../platform/database/faults.js';
import { type Log, throttledWarning } from '../../platform/log.js';
import { repeat } from '../../platform/repeat.js';
import { describeEntry } from '../entries/movements.js';
import { post } from '../entries/posting.js';
import type { Ledger } from '../ledger.js';
import { withinAccount } from './holds.js';
import { lockOverdue, selectOrganizationsWithOverdue } from './queries.js';

const intervalMs = 1000;
const batchSize = 50;

/**
 * Returns what remains of holds whose time is up. The holds themselves are its queue, so it needs no job for
 * each: any node does the work, a crash undoes a batch whole, and organizations take turns.
 */
export function keepExpiringHolds(ledger: Ledger, log: Log) {
  const warn = throttledWarning(log, 'Could not release an expired hold');
  let isClosing = false;

  /** Gives whether more may be due. A hold that fails, as only damage can make it, holds up no other. */
  async function expireSome(organizationId: string): Promise<boolean> {
    try {
      return (await expire(ledger, organizationId, { limit: batchSize, offset: 0 })) === batchSize;
    } catch (error) {
      if (isOutage(error)) throw error;
    }
    for (let [turn, offset] = [0, 0]; turn < batchSize; turn++) {
      try {
        if ((await expire(ledger, organizationId, { limit: 1, offset })) === 0) break;
      } catch (error) {
        warn(error);
        offset++;
      }
    }
    return false;
  }

  const sweep = repeat('release expired holds', intervalMs, log, async () => {
    for (let isBehind = true; isBehind && !isClosing; ) {
      isBehind = false;
      for (const id of await selectOrganizationsWithOverdue(ledger.db))
        isBehind = (await expireSome(id)) || isBehind;
    }
  });
  return {
    close() {
      isClosing = true;
      return sweep.close();
    },
  };
}

function expire(
  { db }: Ledger,
  organizationId: string,
  range: { limit: number; offset: number },
): Promise<number> {
  return db.transaction().execute(async (trx) => {
    const holds = await lockOverdue(trx, organizationId, range);
    if (holds.length === 0) return 0;
    const drafts = holds.map((hold) => ({
      ...withinAccount({ ...hold, id: hold.account_id }, hold.id, ''),
      purpose: 'expiry' as const,
      amount: null,
    }));
    const entries = await post(trx, organizationId, undefined, drafts);
    await recordServerAction(
      trx,
      'ExpireHold',
      ...entries.map((entry) => ({ ...describeEntry(entry), organizationId })),
    );
    return holds.length;
  });
}
