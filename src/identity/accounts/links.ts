import type { Database, Transaction } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import type { Site } from '../../platform/site.js';
import { type Caller, isSystemAdmin } from '../../rpc/caller.js';
import { hashSecret, newSecret } from '../secrets.js';
import { deleteLink, type Holder, insertLink, type Link, selectLiveLink } from './link-queries.js';

const hourMs = 3_600_000;
const lifetimesMs = { password: hourMs, email: 24 * hourMs, invitation: 7 * 24 * hourMs };

export type Purpose = keyof typeof lifetimesMs;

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
  await insertLink(trx, { ...link, secret_hash: hashSecret(token), expires_at });
  return `${site.url}/auth/${link.purpose}?token=${token}`;
}

export async function findLink(db: Database, purpose: Purpose, token: string): Promise<Link> {
  const link = await selectLiveLink(db, purpose, hashSecret(token.trim()));
  if (!link) throw linkInvalid();
  return link;
}

/** Of two who use a link at once, one gets past this. */
export async function useUp(trx: Transaction, link: Link): Promise<void> {
  if (!(await deleteLink(trx, link))) throw linkInvalid();
}

export function linkInvalid(): ApiError {
  return new ApiError(
    'LINK_INVALID',
    'This link has been used, has expired or was not copied whole. Ask for a new one.',
  );
}
