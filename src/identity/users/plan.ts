import type { Transaction } from '../../platform/database/database.js';
import { requireWithinPlan } from '../../settings/index.js';
import { countPeople } from './queries.js';

/** Call it after adding, inviting or reactivating a person. */
export function requireRoomInPlan(trx: Transaction, organizationId: string): Promise<void> {
  return requireWithinPlan(trx, organizationId, 'members', () => countPeople(trx, organizationId));
}
