import type { Insertable } from 'kysely';
import type { Identities, SignInStates } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';

export function selectIdentity(
  db: Database,
  providerId: string,
  { issuer, subject }: { issuer: string; subject: string },
) {
  return db
    .selectFrom('identities')
    .selectAll()
    .where('provider_id', '=', providerId)
    .where('issuer', '=', issuer)
    .where('subject', '=', subject)
    .executeTakeFirst();
}

export function selectIdentitiesOf(db: Database, userId: string) {
  return db
    .selectFrom('identities')
    .innerJoin('identity_providers as provider', 'provider.id', 'identities.provider_id')
    .selectAll('identities')
    .select(['provider.name', 'provider.organization_id'])
    .where('user_id', '=', userId)
    .orderBy('identities.id')
    .execute();
}

export async function insertIdentity(trx: Transaction, identity: Insertable<Identities>): Promise<void> {
  await trx.insertInto('identities').values(identity).execute();
}

export async function markClaimsApplied(trx: Transaction, id: string, issuedAt: Date): Promise<void> {
  await trx.updateTable('identities').set({ claims_issued_at: issuedAt }).where('id', '=', id).execute();
}

export async function deleteIdentity(trx: Transaction, id: string): Promise<void> {
  await trx.deleteFrom('identities').where('id', '=', id).execute();
}

/** Those of the system's providers, which open an account in all its organizations. */
export async function deleteSystemIdentities(trx: Transaction, userId: string): Promise<void> {
  const system = trx.selectFrom('identity_providers').select('id').where('organization_id', 'is', null);
  await trx
    .deleteFrom('identities')
    .where('user_id', '=', userId)
    .where('provider_id', 'in', system)
    .execute();
}

export async function insertState(db: Database, state: Insertable<SignInStates>): Promise<void> {
  await db.insertInto('sign_in_states').values(state).execute();
}

/** Of two who come with one state, one gets it. */
export function takeState(db: Database, secretHash: string) {
  return db
    .deleteFrom('sign_in_states')
    .where('secret_hash', '=', secretHash)
    .where('expires_at', '>', new Date())
    .returningAll()
    .executeTakeFirst();
}
