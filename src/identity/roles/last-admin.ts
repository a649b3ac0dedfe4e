import type { Transaction } from '../../platform/database/database.js';
import { lockName } from '../../platform/database/locks.js';
import { ApiError } from '../../platform/errors.js';
import { selectHasAdmin } from './queries.js';

/**
 * Makes a change, and says whether it took an organization's last admin. Of two that race, the second
 * sees what the first did, since each holds a lock from its count to its commit.
 */
export async function takesLastAdmin(
  trx: Transaction,
  organizationId: string,
  change: () => Promise<unknown>,
): Promise<boolean> {
  const hadAdmin = await selectHasAdmin(trx, organizationId);
  await change();
  if (!hadAdmin) return false;
  await lockName(trx, `admins of ${organizationId}`);
  return !(await selectHasAdmin(trx, organizationId));
}

/** Makes a change, or refuses it if it takes the last admin. */
export async function keepingAnAdmin(
  trx: Transaction,
  organizationId: string,
  change: () => Promise<unknown>,
): Promise<void> {
  if (!(await takesLastAdmin(trx, organizationId, change))) return;
  throw new ApiError('LAST_ADMIN', 'That would leave the organization without an admin. Make another first.');
}
