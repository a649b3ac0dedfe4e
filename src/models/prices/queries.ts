import { type Insertable, sql } from 'kysely';
import type { Prices } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { PriceRow } from '../setup.js';

type RateColumn = 'input' | 'output' | 'cached_input' | 'cache_write';

/** The organization's own, and the global ones. */
function prices(db: Database, organizationId: string) {
  return db
    .selectFrom('prices')
    .selectAll()
    .where(sql<boolean>`(organization_id = ${organizationId} or organization_id is null)`);
}

export function selectPrice(db: Database, organizationId: string, id: string) {
  return prices(db, organizationId).where('id', '=', id).executeTakeFirst();
}

export function selectPrices(db: Database, organizationId: string, page: PageRequest) {
  return selectPage(prices(db, organizationId), 'id', page);
}

export function upsertPrice(
  trx: Transaction,
  subject: Omit<Insertable<Prices>, RateColumn>,
  rates: Record<RateColumn, string>,
): Promise<PriceRow> {
  return trx
    .insertInto('prices')
    .values({ ...subject, ...rates })
    .onConflict((conflict) =>
      conflict.constraint('prices_unique').doUpdateSet({ ...rates, updated_at: sql`now()` }),
    )
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function deletePrice(trx: Transaction, { id }: PriceRow): Promise<void> {
  await trx.deleteFrom('prices').where('id', '=', id).execute();
}
