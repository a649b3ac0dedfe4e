import { recordServerAction } from '../audit/index.js';
import type { Transaction } from '../platform/database/database.js';
import { lockUntilCommit } from '../platform/database/locks.js';
import { StartError } from '../platform/errors.js';
import { newId } from '../platform/ids.js';
import type { Platform } from '../platform/platform.js';
import { lockAccount } from './accounts/accounts.js';
import { createLink } from './accounts/links.js';
import { selectAccountByName, updateAccount } from './accounts/queries.js';
import { insertConsumer } from './consumers/queries.js';
import {
  insertKey,
  type KeyRow,
  markRevoked,
  selectAdminKeys,
  selectKeyByHash,
  storedHash,
} from './keys/queries.js';
import { insertOrganization } from './organizations/queries.js';
import { hashSecret, newSecret, prefixOf } from './secrets.js';
import { insertMembership, insertUser, selectFirstSystemAdmin } from './users/queries.js';

/** Where the operator finds the admin's key. `elsewhere`: an earlier start, or another node, had it. */
export type AdminKeySource = 'setting' | 'file' | 'elsewhere';

const adminUsername = 'admin';
const firstLinkLifetimeMs = 86_400_000;

type Holder = Pick<KeyRow, 'organization_id' | 'user_id'>;

/**
 * Sees to it that there is a system admin with a working key. A new MANDATE_ADMIN_KEY revokes the key of
 * an earlier start. Without it, a key is made only if none works, and is kept in the data folder.
 */
export function ensureAdmin({ config, announcements, folder, log }: Platform): Promise<AdminKeySource> {
  const configured = config.adminKey;
  return announcements.transact(async (trx, announce) => {
    await lockUntilCommit(trx, 'adminKey');
    const admin = (await selectFirstSystemAdmin(trx)) ?? (await createFirstAdmin(trx));
    const keys = await selectAdminKeys(trx);
    const live = keys.find((key) => !key.revoked_at);
    const find = (secret: string | undefined) =>
      secret ? keys.find((key) => key.secret_hash.toString('base64') === hashSecret(secret)) : undefined;
    const kept = folder.readAdminKey();

    if (configured && find(configured)?.revoked_at) {
      log.warn('MANDATE_ADMIN_KEY was revoked or replaced, and stays so. Set it to a new key');
    } else if (configured) {
      if (find(configured)) return 'setting';
      if (await selectKeyByHash(trx, hashSecret(configured))) {
        throw new StartError(
          "MANDATE_ADMIN_KEY is some user's API key already. Give it a secret of its own.",
        );
      }
      if (live) {
        await markRevoked(trx, live.organization_id, live.id);
        announce(`api_key/${live.id}`);
        if (find(kept) === live) folder.removeAdminKey();
      }
      await addAdminKey(trx, admin, configured, keys);
      return 'setting';
    }

    if (live) return find(kept) === live ? 'file' : 'elsewhere';
    // A key that this database has never seen may be that of another, which it must go on opening.
    const secret = kept && !(await selectKeyByHash(trx, hashSecret(kept))) ? kept : newSecret();
    // Before the commit: a crash between the two must not leave a key that nobody has.
    folder.writeAdminKey(secret);
    await addAdminKey(trx, admin, secret, keys);
    return 'file';
  });
}

/**
 * Names the first admin, and gives a link with which to set their password. It does so once: a link in
 * the output of every start would be a standing way in for whoever reads the logs.
 */
export function offerFirstPassword({ db, site }: Platform): Promise<string | undefined> {
  return db.transaction().execute(async (trx) => {
    const first = await selectFirstSystemAdmin(trx);
    const admin = first && (await lockAccount(trx, first.user_id));
    if (!admin || admin.username || admin.email || (await selectAccountByName(trx, adminUsername)))
      return undefined;
    await updateAccount(trx, admin.id, { username: adminUsername });
    return createLink(
      trx,
      site,
      { purpose: 'password', holder: 'operator', user_id: admin.id },
      firstLinkLifetimeMs,
    );
  });
}

async function createFirstAdmin(trx: Transaction): Promise<Holder> {
  const admin = { organization_id: newId(), user_id: newId() };
  await insertOrganization(trx, { id: admin.organization_id, name: 'Default' });
  await insertUser(trx, { id: admin.user_id, is_service_account: false, is_system_admin: true });
  await insertMembership(trx, {
    ...admin,
    id: newId(),
    is_service_account: false,
    name: 'Admin',
    roles: ['admin'],
  });
  await recordServerAction(trx, 'Initialize', {
    organizationId: admin.organization_id,
    resource: `organization/${admin.organization_id}`,
    details: { admin_user_id: admin.user_id },
  });
  return admin;
}

async function addAdminKey(trx: Transaction, admin: Holder, secret: string, earlier: readonly KeyRow[]) {
  const { organization_id } = admin;
  const consumerId =
    earlier.at(-1)?.consumer_id ??
    (await insertConsumer(trx, { id: newId(), organization_id, name: 'admin', restricted: true })).id;
  const { id } = await insertKey(trx, {
    ...admin,
    id: newId(),
    consumer_id: consumerId,
    name: 'admin',
    prefix: prefixOf(secret),
    secret_hash: storedHash(hashSecret(secret), false),
    is_admin_key: true,
    uses_consents: true,
  });
  await recordServerAction(trx, 'SetAdminKey', {
    organizationId: organization_id,
    resource: `api_key/${id}`,
  });
}
