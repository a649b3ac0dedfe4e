import type { Insertable, Selectable } from 'kysely';
import type { AccountLinks } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';

/** Who is handed a link, and so what its use proves: the owner of the address, a system admin, an organization's admin. */
export type Holder = 'mailbox' | 'operator' | 'tenant';

export type Link = Selectable<AccountLinks> & { readonly holder: Holder };

export async function insertLink(trx: Transaction, link: Insertable<AccountLinks>): Promise<void> {
  await trx.insertInto('account_links').values(link).execute();
}

export function selectLiveLink(db: Database, purpose: string, secretHash: string): Promise<Link | undefined> {
  return db
    .selectFrom('account_links')
    .selectAll()
    .where('secret_hash', '=', secretHash)
    .where('purpose', '=', purpose)
    .where('expires_at', '>', new Date())
    .$narrowType<{ holder: Holder }>()
    .executeTakeFirst();
}

/** Says whether it was still there. */
export async function deleteLink(trx: Transaction, { secret_hash }: Link): Promise<boolean> {
  const result = await trx
    .deleteFrom('account_links')
    .where('secret_hash', '=', secret_hash)
    .executeTakeFirst();
  return result.numDeletedRows > 0n;
}

/** Those that could change how an account is signed in to. */
export async function deleteAccountLinks(trx: Transaction, userId: string): Promise<void> {
  await trx
    .deleteFrom('account_links')
    .where('user_id', '=', userId)
    .where('purpose', '<>', 'invitation')
    .execute();
}

export async function deleteInvitationLinks(
  trx: Transaction,
  organizationId: string,
  userId: string,
): Promise<void> {
  await trx
    .deleteFrom('account_links')
    .where('organization_id', '=', organizationId)
    .where('user_id', '=', userId)
    .where('purpose', '=', 'invitation')
    .execute();
}
