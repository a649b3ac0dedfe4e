import type { Database } from '../../platform/database/database.js';
import { notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { type Caller, isSystemAdmin } from '../../rpc/caller.js';
import {
  insertOrganization,
  type OrganizationRow,
  selectOrganization,
  updateOrganization,
} from './queries.js';

export function createOrganization(call: Call, name: string): Promise<OrganizationRow> {
  const id = newId();
  return call.commit({ organizationId: id, resource: `organization/${id}`, details: { name } }, (trx) =>
    insertOrganization(trx, { id, name }),
  );
}

export async function getOrganization(db: Database, caller: Caller, id: string): Promise<OrganizationRow> {
  const organization = canSee(caller, id) && (await selectOrganization(db, id));
  if (!organization) throw notFound('organization', id);
  return organization;
}

export function changeOrganization(
  call: Call,
  id: string,
  changes: { name?: string; suspended?: boolean },
): Promise<OrganizationRow> {
  const resource = `organization/${id}`;
  return call.commit({ organizationId: id, resource, details: changes }, async (trx, announce) => {
    const organization = canSee(call.caller, id) && (await updateOrganization(trx, id, changes));
    if (!organization) throw notFound('organization', id);
    // A name is in no cache, and this announcement has every key of the organization loaded again.
    if ('suspended' in changes) announce(resource);
    return organization;
  });
}

function canSee(caller: Caller, id: string): boolean {
  return id === caller.organizationId || isSystemAdmin(caller);
}
