import type { Database } from '../../platform/database/database.js';
import { isPermitted } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { selectPointNames } from './queries.js';

/** The names of the central points at which the caller may chat. */
export async function listPointNames(db: Database, call: Call): Promise<string[]> {
  const points = await selectPointNames(db, call.caller.organizationId);
  return points
    .filter(({ app_id }) => isPermitted(call, 'apps:chat', { type: 'app', id: app_id }))
    .map(({ name }) => name);
}
