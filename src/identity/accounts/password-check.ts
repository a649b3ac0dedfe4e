import { recordServerAction } from '../../audit/index.js';
import type { Transaction } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Identity } from '../identity.js';
import { hashSecret } from '../secrets.js';
import { type Account, countPasswordTry, deletePasswordFailures, selectAccountForUpdate } from './queries.js';

const maxTries = 5;
const forgetFailuresMs = 86_400_000;

/**
 * Gives the account if this is its password. A try is counted before it is made, so however many come at
 * once, on however many nodes, no more than five are.
 * @param target an account, or a name that has none, which takes the same steps to the same answers
 */
export async function checkPassword(
  identity: Identity,
  target: Account | string,
  password: string,
): Promise<Account> {
  const { db, hasher } = identity;
  const account = typeof target === 'string' ? undefined : target;
  // People type their password into the wrong field, so a name is not stored as it is.
  const subject = typeof target === 'string' ? hashSecret(target) : target.id;
  return await hasher.inTurn(async (matches) => {
    const { failures, expires_at } = await countTry(identity, subject);
    if ((await matches(account?.password_hashes[0], password)) && account) {
      await deletePasswordFailures(db, subject);
      return account;
    }
    if (account && failures === maxTries) recordLock(identity, account, expires_at);
    throw loginFailed();
  });
}

/** Counts a guess at a password against `subject`, or refuses the sixth in a row. */
export async function countTry({ db, config }: Identity, subject: string) {
  const count = await countPasswordTry(db, subject, maxTries, config.signIn.lockMs, forgetFailuresMs);
  if (count.failures > maxTries) throw locked(count.expires_at);
  return count;
}

/** For someone who is known already, and is asked for their password again. */
export function confirmPassword(
  identity: Identity,
  call: Call,
  account: Account,
  password: string,
): Promise<Account> {
  return identity.signInLimiter.attempt(call, 'password', account.id, () =>
    checkPassword(identity, account, password),
  );
}

/** Locks an account whose password was checked a moment ago, and refuses if that has been changed since. */
export async function lockUnchanged(trx: Transaction, checked: Account): Promise<Account> {
  const account = await selectAccountForUpdate(trx, checked.id);
  if (!account || account.password_hashes[0] !== checked.password_hashes[0]) throw loginFailed();
  return account;
}

function loginFailed(): ApiError {
  return new ApiError(
    'LOGIN_FAILED',
    'The name or the password is wrong. If you have just signed up, verify your address first.',
  );
}

function locked(until: Date): ApiError {
  const retryAfterMs = Math.max(until.getTime() - Date.now(), 0);
  return new ApiError(
    'ACCOUNT_LOCKED',
    `After ${maxTries} wrong passwords in a row, the account is locked for ${Math.ceil(retryAfterMs / 60_000)} more minutes. Wait, or reset the password.`,
    { retryAfterMs },
  );
}

/** Not waited for: a name that has no account has no event, and the time must not show that. */
function recordLock(
  { db, log }: Identity,
  { id, organization_ids: [organizationId] }: Account,
  until: Date,
): void {
  if (!organizationId) return;
  const change = { organizationId, resource: `user/${id}`, details: { until: until.toISOString() } };
  db.transaction()
    .execute((trx) => recordServerAction(trx, 'LockAccount', change))
    .catch((err) => log.warn({ err, user_id: id }, 'Could not record that an account was locked'));
}
