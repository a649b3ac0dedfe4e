import type { Insertable, Selectable } from 'kysely';
import type { Accounts, Currencies } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type AccountRow = Selectable<Accounts>;
export type CurrencyRow = Selectable<Currencies>;

/** That of budgets, which no call of this feature reaches. */
const internalCurrency = '$USD';

function accounts(db: Database, organizationId: string) {
  return db
    .selectFrom('accounts')
    .selectAll()
    .where('organization_id', '=', organizationId)
    .where('currency', '<>', internalCurrency);
}

/** Gives `undefined` if the code is taken. */
export function insertCurrency(trx: Transaction, currency: Insertable<Currencies>) {
  return trx
    .insertInto('currencies')
    .values(currency)
    .onConflict((conflict) => conflict.doNothing())
    .returningAll()
    .executeTakeFirst();
}

export function selectCurrency(db: Database, organization_id: string, code: string) {
  return db
    .selectFrom('currencies')
    .selectAll()
    .where((eb) => eb.and({ organization_id, code }))
    .where('code', '<>', internalCurrency)
    .executeTakeFirst();
}

export function selectAssets(db: Database, organization_id: string, page: PageRequest) {
  return selectPage(
    db
      .selectFrom('currencies')
      .selectAll()
      .where((eb) => eb.and({ organization_id, is_asset: true })),
    'id',
    page,
  );
}

export function insertAccount(trx: Transaction, account: Insertable<Accounts>) {
  return trx.insertInto('accounts').values(account).returningAll().executeTakeFirstOrThrow();
}

export function selectAccount(db: Database, organizationId: string, id: string) {
  return accounts(db, organizationId).where('id', '=', id).executeTakeFirst();
}

export function selectOutsideAccount(db: Database, organizationId: string, currency: string) {
  return accounts(db, organizationId)
    .where('currency', '=', currency)
    .where('owner_user_id', 'is', null)
    .executeTakeFirstOrThrow();
}

export function selectAccounts(
  db: Database,
  organizationId: string,
  filter: PageRequest & { ownerUserId: string; currency: string },
) {
  let query = accounts(db, organizationId);
  if (filter.ownerUserId) query = query.where('owner_user_id', '=', filter.ownerUserId);
  if (filter.currency) query = query.where('currency', '=', filter.currency);
  return selectPage(query, 'id', filter);
}

export async function selectOwnsMoreThan(
  db: Database,
  organizationId: string,
  userId: string,
  count: number,
): Promise<boolean> {
  const query = accounts(db, organizationId).clearSelect().select('id').where('owner_user_id', '=', userId);
  return (await query.offset(count).limit(1).executeTakeFirst()) !== undefined;
}

export async function updateAttributes(
  trx: Transaction,
  organization_id: string,
  id: string,
  attributes: object,
): Promise<void> {
  await trx
    .updateTable('accounts')
    .set({ attributes: JSON.stringify(attributes) })
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}
