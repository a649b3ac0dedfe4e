import { type Insertable, sql, type Updateable } from 'kysely';
import type { ModelConfigs } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { ConfigRow } from '../setup.js';

function configs(db: Database, organizationId: string) {
  return db
    .selectFrom('model_configs')
    .selectAll()
    .select((eb) =>
      eb
        .selectFrom('credentials')
        .select('shown_data')
        .whereRef('credentials.id', '=', 'credential_id')
        .as('shown_data'),
    )
    .where('organization_id', '=', organizationId);
}

export type ShownConfig = NonNullable<Awaited<ReturnType<typeof selectConfig>>>;

export function selectConfig(db: Database, organizationId: string, id: string) {
  return configs(db, organizationId).where('id', '=', id).executeTakeFirst();
}

export function selectConfigs(db: Database, organizationId: string, page: PageRequest) {
  return selectPage(configs(db, organizationId), 'id', page);
}

export function selectAllConfigs(db: Database, organizationId: string) {
  return configs(db, organizationId).execute();
}

export async function insertConfig(trx: Transaction, values: Insertable<ModelConfigs>): Promise<void> {
  await trx.insertInto('model_configs').values(values).execute();
}

export async function updateConfig(
  trx: Transaction,
  { organization_id, id }: ConfigRow,
  changes: Updateable<ModelConfigs>,
): Promise<void> {
  await trx
    .updateTable('model_configs')
    .set(changes)
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

export async function clearDefault(trx: Transaction, organization_id: string): Promise<void> {
  await trx
    .updateTable('model_configs')
    .set({ is_default: false })
    .where((eb) => eb.and({ organization_id, is_default: true }))
    .execute();
}

export async function deleteConfig(trx: Transaction, { organization_id, id }: ConfigRow): Promise<void> {
  await trx
    .deleteFrom('model_configs')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

/** Their `fallback_model` may begin with a config's name. */
const tablesWithFallbacks = ['model_configs', 'model_settings', 'provider_settings'] as const;

function fallsBackTo({ organization_id, name }: ConfigRow) {
  return sql<boolean>`organization_id = ${organization_id} and fallback_model not in ('', 'none') and split_part(fallback_model, '/', 1) = ${name}`;
}

export async function isFallback(trx: Transaction, config: ConfigRow): Promise<boolean> {
  for (const table of tablesWithFallbacks)
    if (await trx.selectFrom(table).select('fallback_model').where(fallsBackTo(config)).executeTakeFirst())
      return true;
  return false;
}

export async function renameFallbacks(trx: Transaction, config: ConfigRow, name: string): Promise<void> {
  const fallback_model = sql<string>`${name} || substr(fallback_model, length(${config.name}) + 1)`;
  for (const table of tablesWithFallbacks)
    await trx.updateTable(table).set({ fallback_model }).where(fallsBackTo(config)).execute();
}
