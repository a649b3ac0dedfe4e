import type { Database } from '../../platform/database/database.js';
import { notFound } from '../../platform/errors.js';
import { isPermitted, requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Resource } from '../../rpc/authorization/resource.js';
import type { Call } from '../../rpc/call.js';
import { selectRun } from './queries.js';
import type { RunRow } from './run.js';

export function runResource({
  id,
  user_id,
  recipe_id,
}: Pick<RunRow, 'id' | 'user_id' | 'recipe_id'>): Resource {
  return { type: 'run', id, ownerUserId: user_id, ...(recipe_id && { parent: `recipe/${recipe_id}` }) };
}

/** Its texts may come from files and tools that only its own rights reach. */
export function isOwn({ caller }: Call, run: Pick<RunRow, 'user_id' | 'consent_id'>): boolean {
  return run.user_id === caller.effectiveUserId && (!caller.consentId || run.consent_id === caller.consentId);
}

/** Gives a run of the caller's own, or with `isManaged` also one that they manage. */
export async function getRun(
  db: Database,
  call: Call,
  id: string,
  permission: string,
  { isManaged = false } = {},
): Promise<RunRow> {
  const run = await selectRun(db, { organization_id: call.caller.organizationId, id });
  if (!run || !(isOwn(call, run) || (isManaged && isPermitted(call, 'runs:manage', runResource(run)))))
    throw notFound('run', id);
  requirePermissionOn(call, permission, runResource(run));
  return run;
}
