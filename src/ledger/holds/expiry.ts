import { recordServerAction } from '../../audit/index.js';
import type { Log } from '../../platform/log.js';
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
  let isClosing = false;
  const sweep = repeat('release expired holds', intervalMs, log, async () => {
    for (let isBehind = true; isBehind && !isClosing; ) {
      isBehind = false;
      for (const organizationId of await selectOrganizationsWithOverdue(ledger.db))
        isBehind = (await expireBatch(ledger, organizationId)) === batchSize || isBehind;
    }
  });
  return {
    close() {
      isClosing = true;
      return sweep.close();
    },
  };
}

function expireBatch({ db }: Ledger, organizationId: string): Promise<number> {
  return db.transaction().execute(async (trx) => {
    const holds = await lockOverdue(trx, organizationId, batchSize);
    const drafts = holds.map((hold) => ({
      ...withinAccount({ ...hold, id: hold.account_id }, hold.id, ''),
      purpose: 'expiry' as const,
      amount: null,
    }));
    for (const entry of await post(trx, organizationId, undefined, drafts))
      await recordServerAction(trx, 'ExpireHold', { ...describeEntry(entry), organizationId });
    return holds.length;
  });
}
