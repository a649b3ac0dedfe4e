import type { Insertable, Selectable, Updateable } from 'kysely';
import type { Organizations } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type OrganizationRow = Selectable<Organizations>;

export function insertOrganization(trx: Transaction, organization: Insertable<Organizations>) {
  return trx.insertInto('organizations').values(organization).returningAll().executeTakeFirstOrThrow();
}

export function selectOrganization(db: Database, id: string) {
  return db.selectFrom('organizations').selectAll().where('id', '=', id).executeTakeFirst();
}

export function selectOrganizations(db: Database, onlyId: string | undefined, page: PageRequest) {
  const query = db.selectFrom('organizations').selectAll();
  return selectPage(onlyId ? query.where('id', '=', onlyId) : query, 'id', page);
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

export function updateOrganization(trx: Transaction, id: string, changes: Updateable<Organizations>) {
  return trx.updateTable('organizations').set(changes).where('id', '=', id).returningAll().executeTakeFirst();
}
