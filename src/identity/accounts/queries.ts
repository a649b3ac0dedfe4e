import { type Insertable, sql, type Updateable } from 'kysely';
import type { Registrations, Users } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type Account = NonNullable<Awaited<ReturnType<typeof selectAccount>>>;

function accounts(db: Database) {
  return db
    .selectFrom('users')
    .selectAll()
    .select([
      sql<boolean>`exists (select from identities where user_id = users.id)`.as('has_identity'),
      // Oldest first, and without those that have only invited it.
      sql<string[]>`array(select organization_id::text from memberships
        where user_id = users.id and not invited order by id)`.as('organization_ids'),
    ]);
}

export function selectAccount(db: Database, id: string) {
  return accounts(db).where('id', '=', id).executeTakeFirst();
}

export function selectAccountByName(db: Database, name: string) {
  return accounts(db)
    .where(name.includes('@') ? 'email' : 'username', '=', name)
    .executeTakeFirst();
}

/** Every change to how an account is signed in to, and to where it belongs, takes this lock first. */
export async function selectAccountForUpdate(trx: Transaction, id: string) {
  // In two statements: the subqueries of one that had waited for the lock would read from before the wait.
  await trx.selectFrom('users').select('id').where('id', '=', id).forUpdate().execute();
  return selectAccount(trx, id);
}

export async function updateAccount(trx: Transaction, id: string, changes: Updateable<Users>): Promise<void> {
  await trx.updateTable('users').set(changes).where('id', '=', id).execute();
}

export async function deleteAccount(trx: Transaction, id: string): Promise<void> {
  await trx.deleteFrom('users').where('id', '=', id).execute();
}

/** Counts a try before it is made, and gives its number. Past `maxTries`, the count and its expiry stay. */
export function countPasswordTry(
  db: Database,
  subject: string,
  maxTries: number,
  lockMs: number,
  memoryMs: number,
) {
  const now = Date.now();
  const failures = sql<number>`case when password_failures.expires_at <= ${new Date(now)} then 1
    else least(password_failures.failures + 1, ${maxTries + 1}) end`;
  const expires_at = sql<Date>`case when ${failures} < ${maxTries} then excluded.expires_at
    when ${failures} = ${maxTries} then ${new Date(now + lockMs)} else password_failures.expires_at end`;
  return db
    .insertInto('password_failures')
    .values({ subject, failures: 1, expires_at: new Date(now + memoryMs) })
    .onConflict((conflict) => conflict.column('subject').doUpdateSet({ failures, expires_at }))
    .returning(['failures', 'expires_at'])
    .executeTakeFirstOrThrow();
}

export async function deletePasswordFailures(db: Database, subject: string): Promise<void> {
  await db.deleteFrom('password_failures').where('subject', '=', subject).execute();
}

export async function insertRegistration(
  trx: Transaction,
  registration: Insertable<Registrations>,
): Promise<void> {
  await trx.insertInto('registrations').values(registration).execute();
}

function liveRegistrations(db: Database) {
  return db.selectFrom('registrations').selectAll().where('expires_at', '>', new Date());
}

export function selectRegistration(db: Database, id: string) {
  return liveRegistrations(db).where('id', '=', id).executeTakeFirst();
}

export function selectRegistrations(db: Database, page: PageRequest) {
  return selectPage(liveRegistrations(db), 'id', page);
}

export async function deleteRegistrations(trx: Transaction, email: string): Promise<void> {
  await trx.deleteFrom('registrations').where('email', '=', email).execute();
}

export async function deleteRegistration(trx: Transaction, id: string): Promise<void> {
  await trx.deleteFrom('registrations').where('id', '=', id).execute();
}
