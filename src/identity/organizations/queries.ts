import { type Insertable, sql, type Updateable } from 'kysely';
import type { Organizations } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { isUuid } from '../../platform/ids.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type OrganizationRow = NonNullable<Awaited<ReturnType<typeof selectOrganization>>>;

function organizations(db: Database) {
  const domains = sql<
    string[]
  >`array(select domain from email_domains where organization_id = organizations.id order by 1)`;
  return db.selectFrom('organizations').selectAll().select(domains.as('email_domains'));
}

export async function insertOrganization(
  trx: Transaction,
  organization: Insertable<Organizations>,
): Promise<OrganizationRow> {
  const row = await trx
    .insertInto('organizations')
    .values(organization)
    .returningAll()
    .executeTakeFirstOrThrow();
  return { ...row, email_domains: [] };
}

export function selectOrganization(db: Database, id: string) {
  return organizations(db).where('id', '=', id).executeTakeFirst();
}

/** @param onlyIds `undefined` for all */
export function selectOrganizations(db: Database, onlyIds: readonly string[] | undefined, page: PageRequest) {
  return selectPage(onlyIds ? organizations(db).where('id', 'in', onlyIds) : organizations(db), 'id', page);
}

/** Gives the id of the organization that has this id, or else this external id. */
export async function selectOrganizationByReference(
  db: Database,
  reference: string,
): Promise<string | undefined> {
  const by = (column: 'id' | 'external_id') =>
    db.selectFrom('organizations').select('id').where(column, '=', reference).executeTakeFirst();
  return ((isUuid(reference) && (await by('id'))) || (await by('external_id')))?.id;
}

export async function selectDomainOwner(db: Database, domain: string): Promise<string | undefined> {
  const row = await db
    .selectFrom('email_domains')
    .select('organization_id')
    .where('domain', '=', domain)
    .executeTakeFirst();
  return row?.organization_id;
}

export async function replaceDomains(
  trx: Transaction,
  organizationId: string,
  domains: readonly string[],
): Promise<void> {
  await trx.deleteFrom('email_domains').where('organization_id', '=', organizationId).execute();
  if (domains.length === 0) return;
  await trx
    .insertInto('email_domains')
    .values(domains.map((domain) => ({ domain, organization_id: organizationId })))
    .execute();
}

/** Every organization's id, a page at a time. */
export async function* selectOrganizationIds(db: Database): AsyncGenerator<string[]> {
  const query = db.selectFrom('organizations').select('id').orderBy('id').limit(200);
  let rows = await query.execute();
  for (let last = rows.at(-1); last; last = rows.at(-1)) {
    yield rows.map(({ id }) => id);
    rows = await query.where('id', '>', last.id).execute();
  }
}

/** Locks the row even if nothing changes, and says whether there is one. */
export async function updateOrganization(
  trx: Transaction,
  id: string,
  changes: Updateable<Organizations>,
): Promise<boolean> {
  const query = trx.updateTable('organizations').set({ suspended: sql`suspended`, ...changes });
  return (await query.where('id', '=', id).executeTakeFirst()).numUpdatedRows > 0n;
}

export async function hasSystemAdmin(db: Database, organizationId: string): Promise<boolean> {
  const admins = db
    .selectFrom('memberships')
    .innerJoin('users', 'users.id', 'user_id')
    .select('user_id')
    .where('organization_id', '=', organizationId)
    .where('is_system_admin', '=', true)
    .where('invited', '=', false);
  return (await admins.limit(1).executeTakeFirst()) !== undefined;
}
