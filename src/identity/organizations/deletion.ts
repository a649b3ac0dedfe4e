import { setTimeout as sleep } from 'node:timers/promises';
import { inLongTransaction, type Run } from '../../platform/database/long-transaction.js';
import { hasColumn, selectForeignKeys, selectTables } from '../../platform/database/tables.js';
import { ApiError, notFound } from '../../platform/errors.js';
import type { Platform } from '../../platform/platform.js';
import { deleteKeysOf } from '../../platform/redis/redis.js';
import type { Call } from '../../rpc/call.js';
import { selectFirstSystemAdmin } from '../users/queries.js';
import { hasSystemAdmin, selectOrganization, updateOrganization } from './queries.js';

const batchSize = 5000;
const retryMs = 2000;
/** These go with the organization's own row: the ledger may go no other way, spaces lead to each other, and members show whose account ends. */
const lastTables = new Set(['entries', 'holds', 'accounts', 'currencies', 'spaces', 'memberships']);

export type DeleteOrganization = (call: Call, id: string) => Promise<void>;

export function defineDeletion(platform: Platform): DeleteOrganization {
  const enqueue = platform.jobs.define<{ id: string }>(
    { name: 'delete-organization', perNode: 1, perOrganization: 1, pollMs: 4000 },
    ({ id }, run) => run.step('purge', () => purge(platform, id, () => run.noteProgress())),
  );
  return async (call, id) => {
    // Its own log goes with it.
    const organizationId = (await selectFirstSystemAdmin(platform.db))?.organization_id;
    await call.commit(
      ({ name }: { name: string }) => ({ organizationId, resource: `organization/${id}`, details: { name } }),
      async (trx) => {
        const organization = (await updateOrganization(trx, id, {})) && (await selectOrganization(trx, id));
        if (!organization) throw notFound('organization', id);
        if (await hasSystemAdmin(trx, id))
          throw new ApiError('SYSTEM_ADMIN_PROTECTED', "A system admin's organization cannot be deleted.");
        if (!organization.suspended)
          throw new ApiError(
            'ORGANIZATION_NOT_SUSPENDED',
            'Suspend the organization first. Deleting it cannot be undone.',
          );
        await updateOrganization(trx, id, { is_being_deleted: true });
        await enqueue(trx, null, { id });
        return organization;
      },
    );
  };
}

/** Triggers pass its blobs on to be deleted. */
async function purge(
  { databasePool: pool, redis, announcements }: Platform,
  id: string,
  onProgress: () => Promise<void>,
) {
  const tables = await inLongTransaction(pool, listChildrenFirst);
  for (const table of tables)
    while (await inLongTransaction(pool, (run) => deleteBatch(run, table, id))) await onProgress();
  while (redis && !(await deleteKeysOf(redis, id))) await sleep(retryMs, undefined, { ref: false });
  await inLongTransaction(pool, async (run) => {
    // Nothing more can be added to it now. What has been meanwhile goes first.
    await run('select from organizations where id = $1 for update', [id]);
    for (const table of tables) while (await deleteBatch(run, table, id));
    await run(
      `delete from users where id in (select user_id from memberships where organization_id = $1)
        and not exists (select from memberships where user_id = users.id and organization_id <> $1)`,
      [id],
    );
    await run('delete from organizations where id = $1', [id]);
  });
  await announcements.transact(async (_, announce) => announce(`organization/${id}`));
}

/** Says whether there may be more. */
async function deleteBatch(run: Run, table: string, organizationId: string): Promise<boolean> {
  const deleted = await run(
    `delete from ${table} where ctid = any(array(select ctid from ${table} where organization_id = $1 limit ${batchSize})) returning 1`,
    [organizationId],
  );
  return deleted.length === batchSize;
}

/** The tables with tenants' rows, each before those that it leads to. Jobs come first, since without its row a job can commit no more. */
async function listChildrenFirst(run: Run): Promise<string[]> {
  const [tables, keys] = [await selectTables(run), await selectForeignKeys(run)];
  const unseen = new Set(
    tables.filter((table) => hasColumn(table, 'organization_id')).map(({ name }) => name),
  );
  const ordered = ['jobs'];
  function visit(name: string): void {
    if (!unseen.delete(name)) return;
    for (const { table, parent } of keys) if (parent === name) visit(table);
    if (name !== 'jobs' && !lastTables.has(name)) ordered.push(name);
  }
  for (const name of unseen) visit(name);
  return ordered;
}
