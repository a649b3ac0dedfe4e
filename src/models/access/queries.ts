import { type Insertable, type Selectable, sql } from 'kysely';
import type { ModelAliases, ModelLimits } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type LimitRow = Selectable<ModelLimits>;
type Subject = Pick<LimitRow, 'organization_id' | 'api_key_id' | 'group_id'>;

export async function selectAliases(db: Database, organizationId: string): Promise<Map<string, string>> {
  const rows = await db
    .selectFrom('model_aliases as alias')
    .leftJoin('model_configs as config', (join) =>
      join
        .onRef('config.organization_id', '=', 'alias.organization_id')
        .onRef('config.id', '=', 'model_config_id'),
    )
    .select(['alias.name', 'config.name as start', 'alias.model'])
    .where('alias.organization_id', '=', organizationId)
    .orderBy('alias.name')
    .execute();
  return new Map(rows.map(({ name, start, model }) => [name, [start, model].filter(Boolean).join('/')]));
}

export async function upsertAlias(trx: Transaction, values: Insertable<ModelAliases>): Promise<void> {
  await trx
    .insertInto('model_aliases')
    .values(values)
    .onConflict((conflict) => conflict.columns(['organization_id', 'name']).doUpdateSet(values))
    .execute();
}

export async function deleteAlias(trx: Transaction, organization_id: string, name: string): Promise<boolean> {
  const { numDeletedRows } = await trx
    .deleteFrom('model_aliases')
    .where((eb) => eb.and({ organization_id, name }))
    .executeTakeFirst();
  return numDeletedRows > 0n;
}

function limits(db: Database, organizationId: string) {
  return db.selectFrom('model_limits').selectAll().where('organization_id', '=', organizationId);
}

export async function hasLimits(db: Database, organizationId: string): Promise<boolean> {
  return (await limits(db, organizationId).limit(1).executeTakeFirst()) !== undefined;
}

export function selectLimits(db: Database, organizationId: string, page: PageRequest) {
  return selectPage(limits(db, organizationId), 'id', page);
}

export async function selectKeyLimit(
  db: Database,
  organizationId: string,
  keyId: string,
): Promise<LimitRow[]> {
  return limits(db, organizationId).where('api_key_id', '=', keyId).execute();
}

export function selectGroupLimits(
  db: Database,
  organization_id: string,
  user_id: string,
): Promise<LimitRow[]> {
  const groups = db
    .selectFrom('group_members')
    .select('group_id')
    .where((eb) => eb.and({ organization_id, user_id }));
  return limits(db, organization_id).where('group_id', 'in', groups).execute();
}

export function upsertLimit(trx: Transaction, values: LimitRow): Promise<LimitRow> {
  return trx
    .insertInto('model_limits')
    .values(values)
    .onConflict((conflict) =>
      conflict.constraint('model_limits_subject_unique').doUpdateSet({ models: values.models }),
    )
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function isListedInLimit(db: Database, organizationId: string, name: string): Promise<boolean> {
  const listing = limits(db, organizationId).where(sql<boolean>`${name} = any(models)`);
  return (await listing.limit(1).executeTakeFirst()) !== undefined;
}

export async function deleteLimit(trx: Transaction, subject: Subject): Promise<void> {
  await trx
    .deleteFrom('model_limits')
    .where((eb) => eb.and(subject))
    .execute();
}

/** Has the limits follow a config to its new name. An alias that only looks like one of its models stays. */
export async function renameInLimits(
  trx: Transaction,
  { organization_id, name }: { organization_id: string; name: string },
  newName: string,
): Promise<void> {
  await sql`
    update model_limits set models = array(
      select case when split_part(entry, '/', 1) = ${name}
          and not exists (select from model_aliases where organization_id = ${organization_id} and name = entry)
        then ${newName} || substr(entry, length(${name}) + 1) else entry end
      from unnest(models) with ordinality as listed (entry, place) order by place)
    where organization_id = ${organization_id}`.execute(trx);
}
