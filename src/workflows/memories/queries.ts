import { type Selectable, sql } from 'kysely';
import type { Memories } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { lockName } from '../../platform/database/locks.js';
import type { Caller } from '../../rpc/caller.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { RunRow } from '../runs/run.js';

const maxPerAppAndUser = 200;

export type MemoryRow = Selectable<Memories>;
export type NewMemory = Omit<MemoryRow, 'organization_id' | 'user_id' | 'run_id' | 'created_at'>;
type Owner = Pick<Caller, 'organizationId' | 'effectiveUserId'>;

function own(db: Database, { organizationId, effectiveUserId }: Owner) {
  return db
    .selectFrom('memories')
    .where('organization_id', '=', organizationId)
    .where('user_id', '=', effectiveUserId);
}

/** Newest first. */
export function selectMemoriesOfApp(db: Database, owner: Owner, appId: string): Promise<MemoryRow[]> {
  return own(db, owner).selectAll().where('app_id', '=', appId).orderBy('id', 'desc').execute();
}

export function selectMemories(db: Database, owner: Owner, app_id: string | undefined, page: PageRequest) {
  const query = own(db, owner)
    .select(['id', 'app_id', 'text', 'file_ids', 'run_id', 'created_at'])
    .where((eb) => eb.and({ app_id }));
  return selectPage(query, 'id', page, 'desc');
}

export function selectMemory(db: Database, owner: Owner, id: string) {
  return own(db, owner).select(['organization_id', 'id', 'app_id']).where('id', '=', id).executeTakeFirst();
}

/** Those of these memories that have not been deleted. */
export async function selectKeptIds(
  db: Database,
  organizationId: string,
  ids: readonly string[],
): Promise<string[]> {
  if (ids.length === 0) return [];
  const query = db.selectFrom('memories').select('id').where('organization_id', '=', organizationId);
  return (await query.where('id', 'in', ids).execute()).map(({ id }) => id);
}

export async function deleteMemory(
  trx: Transaction,
  { organization_id, id }: Pick<MemoryRow, 'organization_id' | 'id'>,
): Promise<void> {
  await trx
    .deleteFrom('memories')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

/** In place of those that the run has stored before it was resumed. The oldest give way. */
export async function replaceMemories(
  trx: Transaction,
  { organization_id, user_id, id: run_id }: RunRow,
  memories: readonly NewMemory[],
) {
  const owner = { organization_id, user_id };
  await lockName(trx, `memories of ${user_id}`);
  const apps = await trx
    .selectFrom('apps')
    .select('id')
    .where('organization_id', '=', organization_id)
    .where(
      'id',
      'in',
      memories.map(({ app_id }) => app_id),
    )
    .forKeyShare()
    .execute();
  const values = memories
    .filter(({ app_id }) => apps.some(({ id }) => id === app_id))
    .map((each) => ({ ...each, ...owner, run_id }));
  await trx
    .deleteFrom('memories')
    .where((eb) => eb.and({ ...owner, run_id }))
    .execute();
  if (values.length > 0) await trx.insertInto('memories').values(values).execute();
  await sql`
    delete from memories where id in (
      select id from (
        select id, row_number() over (partition by app_id order by id desc) as place from memories
        where organization_id = ${organization_id} and user_id = ${user_id} and app_id = any(${apps.map(({ id }) => id)}::uuid[])) ranked
      where place > ${maxPerAppAndUser})`.execute(trx);
}
