import { type InferResult, sql } from 'kysely';
import type { Database, Transaction } from '../../platform/database/database.js';
import { prepared } from '../../platform/database/round-trips.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type HoldRow = InferResult<ReturnType<typeof holds>>[number];

function holds(db: Database) {
  return db
    .selectFrom('holds')
    .select(['id', 'account_id', 'amount', 'captured', 'released', 'description', 'created_at', 'expires_at'])
    .select(sql<string>`amount - captured - released`.as('remaining'));
}

export async function selectHolds(
  db: Database,
  organizationId: string,
  ids: readonly string[],
): Promise<HoldRow[]> {
  const query = holds(db).where('organization_id', '=', organizationId).where(sql<boolean>`id = any(${ids})`);
  return (await prepared(query).execute(db)).rows;
}

export function selectHoldsOf(
  db: Database,
  organization_id: string,
  account_id: string,
  filter: PageRequest & { openOnly: boolean },
) {
  const query = holds(db).where((eb) => eb.and({ organization_id, account_id }));
  return selectPage(filter.openOnly ? query.where(sql<boolean>`is_open`) : query, 'id', filter);
}

export async function selectOrganizationsWithOverdue(db: Database): Promise<string[]> {
  const rows = await db.selectFrom('holds').select('organization_id').distinct().where(isOverdue).execute();
  return rows.map(({ organization_id }) => organization_id);
}

/** The longest overdue. It passes over any that a call or another node has locked. */
export function lockOverdue(
  trx: Transaction,
  organizationId: string,
  { limit, offset }: { limit: number; offset: number },
) {
  const ofAccount = <T>(column: string) =>
    sql<T>`(select ${sql.ref(column)} from accounts where id = account_id)`;
  return holds(trx)
    .select([ofAccount<string>('currency').as('currency'), ofAccount<number>('decimals').as('decimals')])
    .where('organization_id', '=', organizationId)
    .where(isOverdue)
    .orderBy('expires_at')
    .offset(offset)
    .limit(limit)
    .forNoKeyUpdate()
    .skipLocked()
    .execute();
}

const isOverdue = sql<boolean>`is_open and expires_at <= now()`;
