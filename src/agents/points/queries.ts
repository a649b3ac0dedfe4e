import type { Insertable, Selectable } from 'kysely';
import type { CentralPoints } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { AppRow } from '../apps/queries.js';

export type PointRow = Selectable<CentralPoints>;

function points(db: Database, organizationId: string) {
  return db.selectFrom('central_points').selectAll().where('organization_id', '=', organizationId);
}

export function selectPoint(
  db: Database,
  organizationId: string,
  key: { id: string } | { name: string },
): Promise<PointRow | undefined> {
  return points(db, organizationId)
    .where((eb) => eb.and(key))
    .executeTakeFirst();
}

export function selectPointOfApp(
  db: Database,
  { organization_id, id }: AppRow,
): Promise<PointRow | undefined> {
  return points(db, organization_id).where('app_id', '=', id).limit(1).executeTakeFirst();
}

/** Of any organization, since a visitor has none. */
export function selectPublicPoint(db: Database, id: string): Promise<PointRow | undefined> {
  return db
    .selectFrom('central_points')
    .selectAll()
    .where('id', '=', id)
    .where('consumer_id', 'is not', null)
    .executeTakeFirst();
}

export function selectPoints(db: Database, organizationId: string, page: PageRequest) {
  return selectPage(points(db, organizationId), 'id', page);
}

export function selectPointNames(db: Database, organizationId: string) {
  return db
    .selectFrom('central_points')
    .select(['name', 'app_id'])
    .where('organization_id', '=', organizationId)
    .orderBy('name')
    .execute();
}

export function upsertPoint(trx: Transaction, values: Insertable<CentralPoints>): Promise<PointRow> {
  return trx
    .insertInto('central_points')
    .values(values)
    .onConflict((conflict) => conflict.column('id').doUpdateSet(values))
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function deletePoint(trx: Transaction, { organization_id, id }: PointRow): Promise<void> {
  await trx
    .deleteFrom('central_points')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}
