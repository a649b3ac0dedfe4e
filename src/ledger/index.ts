import type { Platform } from '../platform/platform.js';
import type { ResourceTypes } from '../rpc/authorization/resource.js';
import type { Endpoint } from '../rpc/endpoint.js';
import { AccountDirectory, accountType } from './accounts/accounts.js';
import { ledgerEndpoints } from './handlers.js';
import { HoldDirectory } from './holds/directory.js';
import { keepExpiringHolds } from './holds/expiry.js';

export { checkConsentTotals } from './consent-totals.js';

export const ledgerResourceTypes: ResourceTypes = new Map([['account', accountType]]);

export function openLedger({ db, announcements, log }: Platform): {
  endpoints: Endpoint[];
  close(): Promise<void>;
} {
  const ledger = { db, accounts: new AccountDirectory(db, announcements), holds: new HoldDirectory(db) };
  return { endpoints: ledgerEndpoints(ledger), close: keepExpiringHolds(ledger, log).close };
}
