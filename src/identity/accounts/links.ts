import type { Selectable } from 'kysely';
import type { AccountLinks } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import type { Site } from '../../platform/site.js';
import { type Caller, isSystemAdmin } from '../../rpc/caller.js';
import { hashSecret, newSecret } from '../secrets.js';

const hourMs = 3_600_000;
const lifetimesMs = { password: hourMs, email: 24 * hourMs, invitation: 7 * 24 * hourMs };

export type Purpose = keyof typeof lifetimesMs;

/** Who is handed a link, and so what its use proves: the owner of the address, a system admin, an organization's admin. */
export type Holder = 'mailbox' | 'operator' | 'tenant';

export type Link = Selectable<AccountLinks> & { readonly holder: Holder };

type NewLink = Partial<Pick<Link, 'user_id' | 'registration_id' | 'organization_id' | 'email'>> & {
  readonly purpose: Purpose;
  readonly holder: Holder;
};

export function holderOf(caller: Caller): Holder {
  return isSystemAdmin(caller) ? 'operator' : 'tenant';
}

/** Gives the link's address. Only the hash of its token is kept. */
export async function createLink(
  trx: Transaction,
  site: Site,
  link: NewLink,
  lifetimeMs = lifetimesMs[link.purpose],
): Promise<string> {
  const token = newSecret('oneTime');
  const expires_at = new Date(Date.now() + lifetimeMs);
  await trx
    .insertInto('account_links')
    .values({ ...link, secret_hash: hashSecret(token), expires_at })
    .execute();
  return `${site.url}/auth/${link.purpose}?token=${token}`;
}

export async function findLink(db: Database, purpose: Purpose, token: string): Promise<Link> {
  const link = await db
    .selectFrom('account_links')
    .selectAll()
    .where('secret_hash', '=', hashSecret(token.trim()))
    .where('purpose', '=', purpose)
    .where('expires_at', '>', new Date())
    .$narrowType<{ holder: Holder }>()
    .executeTakeFirst();
  if (!link) throw linkInvalid();
  return link;
}

/** Of two who use a link at once, one gets past this. */
export async function useUp(trx: Transaction, link: Link): Promise<void> {
  const result = await trx
    .deleteFrom('account_links')
    .where('secret_hash', '=', link.secret_hash)
    .executeTakeFirst();
  if (result.numDeletedRows === 0n) throw linkInvalid();
}

/** Voids the links that could change how an account is signed in to. */
export async function voidLinks(trx: Transaction, userId: string): Promise<void> {
  await trx
    .deleteFrom('account_links')
    .where('user_id', '=', userId)
    .where('purpose', '<>', 'invitation')
    .execute();
}

export async function voidInvitationLinks(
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

export function linkInvalid(): ApiError {
  return new ApiError(
    'LINK_INVALID',
    'This link has been used, has expired or was not copied whole. Ask for a new one.',
  );
}
