import type { Insertable } from 'kysely';
import type { SigningKeys } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';

export async function insertSigningKey(trx: Transaction, key: Insertable<SigningKeys>): Promise<void> {
  await trx.insertInto('signing_keys').values(key).execute();
}

export function selectCurrentKey(db: Database) {
  return db.selectFrom('signing_keys').selectAll().where('expires_at', 'is', null).executeTakeFirst();
}

/** Newest first. */
export function selectLiveKeys(db: Database) {
  return db
    .selectFrom('signing_keys')
    .select(['public_jwk', 'expires_at'])
    .where((eb) => eb('expires_at', 'is', null).or('expires_at', '>', new Date()))
    .orderBy('id', 'desc')
    .execute();
}

export async function retireCurrentKey(trx: Transaction, expiresAt: Date): Promise<void> {
  await trx
    .updateTable('signing_keys')
    .set({ sealed_private_jwk: null, expires_at: expiresAt })
    .where('expires_at', 'is', null)
    .execute();
}

export async function deleteSigningKeys(trx: Transaction): Promise<void> {
  await trx.deleteFrom('signing_keys').execute();
}
