import { fromJson, type JsonValue, toJson } from '@bufbuild/protobuf';
import { type Selectable, sql } from 'kysely';
import type { IdentityProviders } from '../../../gen/database.js';
import {
  type ProviderSettings,
  ProviderSettingsSchema,
} from '../../../gen/mandate/identity/v1/provider_pb.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { isUuid } from '../../platform/ids.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { Kind, Provider } from './provider.js';

/** Each costs a signature check. */
const maxCandidates = 100;

function providers(db: Database) {
  return db.selectFrom('identity_providers').selectAll();
}

function parse<Row extends Selectable<IdentityProviders>>(row: Row): Row & Provider {
  // A newer release may have written fields that this one does not know.
  const settings = fromJson(ProviderSettingsSchema, row.settings as JsonValue, { ignoreUnknownFields: true });
  return { ...row, type: row.type as Kind, settings };
}

export function settingsJson(settings: ProviderSettings): JsonValue {
  return toJson(ProviderSettingsSchema, settings, { useProtoFieldName: true });
}

/** @param key an id, or the name of one of the system's */
export async function selectProvider(db: Database, key: string): Promise<Provider | undefined> {
  const query = isUuid(key)
    ? providers(db).where('id', '=', key)
    : providers(db).where('organization_id', 'is', null).where('name', '=', key);
  return (await query.execute()).map(parse)[0];
}

/** @param organizationId `undefined` for those of all */
export async function selectProviders(
  db: Database,
  organizationId: string | undefined,
  withSystem: boolean,
  page: PageRequest,
) {
  const query = organizationId ? providers(db).where(isOwnedBy(organizationId, withSystem)) : providers(db);
  return (await selectPage(query, 'id', page)).map(parse);
}

export async function selectBrowserProviders(db: Database, organizationId: string): Promise<Provider[]> {
  const query = providers(db)
    .where(isOwnedBy(organizationId || null, true))
    .where('enabled', '=', true);
  return (await query.where('type', 'in', ['oidc', 'oauth2']).orderBy('id').execute()).map(parse);
}

/** Those that a token may be for: first those that are on, and of these first the system's. */
export async function selectIssuers(
  db: Database,
  issuer: string,
  audiences: readonly string[],
): Promise<Provider[]> {
  const rows = await providers(db)
    .where('type', '=', 'jwt_issuer')
    .where(
      sql<boolean>`settings ->> 'issuer' = ${issuer} and settings ->> 'audience' = any(${audiences}::text[])`,
    )
    .orderBy('enabled', 'desc')
    .orderBy(sql`organization_id is not null`)
    .orderBy('id')
    .limit(maxCandidates)
    .execute();
  return rows.map(parse);
}

/**
 * Those that list an address. Any tenant can list any, so the closest listing comes first, and a call that
 * names its organization cannot be crowded out at all.
 */
export async function selectGateways(
  db: Database,
  type: Kind,
  address: string,
  organizationId: string | undefined,
) {
  const closeness = sql<number | null>`(select max(masklen(listed::inet))
    from jsonb_array_elements_text(settings -> 'allowed_addresses') listed where ${address}::inet <<= listed::inet)`;
  const home = sql`coalesce(organization_id::text, settings ->> 'home_organization_id')`;
  const rows = await providers(db)
    .where('type', '=', type)
    .where(closeness, 'is not', null)
    .orderBy(sql`${home} is distinct from ${organizationId ?? null}`)
    .orderBy('enabled', 'desc')
    .orderBy(sql`organization_id is not null`)
    .orderBy(closeness, 'desc')
    .orderBy('id')
    .limit(maxCandidates)
    .execute();
  return rows.map(parse);
}

export async function countProviders(db: Database, organizationId: string | null): Promise<number> {
  return (
    await db
      .selectFrom('identity_providers')
      .select('id')
      .where(isOwnedBy(organizationId, !organizationId))
      .execute()
  ).length;
}

/** Inserts it, or updates the one with its id. */
export async function saveProvider(
  trx: Transaction,
  provider: Omit<Provider, 'created_at'>,
): Promise<Provider> {
  const { id, organization_id, name, type, enabled, sealed_secret, from_environment } = provider;
  const changing = {
    type,
    enabled,
    sealed_secret,
    from_environment,
    settings: JSON.stringify(settingsJson(provider.settings)),
  };
  return parse(
    await trx
      .insertInto('identity_providers')
      .values({ id, organization_id, name, ...changing })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(changing))
      .returningAll()
      .executeTakeFirstOrThrow(),
  );
}

/** Switches off the environment's providers but for these, and gives their ids. */
export async function disableUnlisted(trx: Transaction, names: readonly string[]): Promise<string[]> {
  const rows = await trx
    .updateTable('identity_providers')
    .set({ enabled: false })
    .where(sql<boolean>`from_environment and enabled and name <> all(${names}::text[])`)
    .returning('id')
    .execute();
  return rows.map(({ id }) => id);
}

/** Keeps a provider from being deleted until the commit, and says whether it is still there. */
export async function holdProvider(trx: Transaction, id: string): Promise<boolean> {
  return (
    (await trx
      .selectFrom('identity_providers')
      .select('id')
      .where('id', '=', id)
      .forKeyShare()
      .executeTakeFirst()) !== undefined
  );
}

export async function deleteProvider(trx: Transaction, { id }: Provider): Promise<void> {
  await trx.deleteFrom('identity_providers').where('id', '=', id).execute();
}

function isOwnedBy(organizationId: string | null, orSystem: boolean) {
  return sql<boolean>`(organization_id = ${organizationId} or (${orSystem} and organization_id is null))`;
}
