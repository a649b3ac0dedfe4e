import type { Insertable, Selectable, Updateable } from 'kysely';
import type { Logins } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';

export type LoginRow = Selectable<Logins>;

export function insertLogin(trx: Transaction, login: Insertable<Logins>) {
  return trx.insertInto('logins').values(login).returningAll().executeTakeFirstOrThrow();
}

/** A login is what finds the organization, so these name none. */
export function selectLogin(db: Database, column: 'id' | 'cookie_hash' | 'code_hash', value: string) {
  return db.selectFrom('logins').selectAll().where(column, '=', value).executeTakeFirst();
}

export function selectLoginForUpdate(trx: Transaction, id: string) {
  return trx.selectFrom('logins').selectAll().where('id', '=', id).forUpdate().executeTakeFirst();
}

export function updateLogin(trx: Transaction, id: string, changes: Updateable<Logins>) {
  return trx.updateTable('logins').set(changes).where('id', '=', id).returningAll().executeTakeFirstOrThrow();
}

export async function deleteLogin(trx: Transaction, id: string): Promise<void> {
  await trx.deleteFrom('logins').where('id', '=', id).execute();
}

/** Announce the user afterwards. */
export async function deleteLoginsOf(
  trx: Transaction,
  userId: string,
  onlyProviderId?: string,
): Promise<void> {
  const query = trx.deleteFrom('logins').where('user_id', '=', userId);
  await (onlyProviderId ? query.where('provider_id', '=', onlyProviderId) : query).execute();
}

/** Deletes the oldest of those like this one, and gives their ids. An organization's logins push out only its own. */
export async function deleteOldLogins(
  trx: Transaction,
  login: LoginRow,
  keptCount: number,
): Promise<string[]> {
  const old = trx
    .selectFrom('logins')
    .select('id')
    .where('user_id', '=', login.user_id)
    .where('confined', '=', login.confined)
    .$if(login.confined, (query) => query.where('organization_id', '=', login.organization_id))
    .orderBy('id', 'desc')
    .offset(keptCount);
  const rows = await trx.deleteFrom('logins').where('id', 'in', old).returning('id').execute();
  return rows.map(({ id }) => id);
}

export async function insertRefreshToken(
  trx: Transaction,
  secretHash: string,
  login: LoginRow,
): Promise<void> {
  await trx
    .insertInto('refresh_tokens')
    .values({ secret_hash: secretHash, login_id: login.id, expires_at: login.expires_at })
    .execute();
}

export function selectRefreshToken(db: Database, secretHash: string) {
  return db.selectFrom('refresh_tokens').selectAll().where('secret_hash', '=', secretHash).executeTakeFirst();
}

export async function markRefreshTokenUsed(trx: Transaction, secretHash: string): Promise<void> {
  await trx
    .updateTable('refresh_tokens')
    .set({ used_at: new Date() })
    .where('secret_hash', '=', secretHash)
    .execute();
}

export function selectSwitches(db: Database) {
  return db.selectFrom('sign_in_methods').selectAll().execute();
}

export async function saveSwitch(trx: Transaction, method: string, enabled: boolean): Promise<void> {
  await trx
    .insertInto('sign_in_methods')
    .values({ method, enabled })
    .onConflict((conflict) => conflict.column('method').doUpdateSet({ enabled }))
    .execute();
}
