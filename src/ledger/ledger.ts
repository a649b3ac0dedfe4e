import type { Database } from '../platform/database/database.js';
import type { AccountDirectory } from './accounts/accounts.js';
import type { HoldDirectory } from './holds/directory.js';

/** What this feature's functions share. */
export interface Ledger {
  readonly db: Database;
  readonly accounts: AccountDirectory;
  readonly holds: HoldDirectory;
}
