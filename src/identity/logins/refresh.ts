import { WindowSet } from '../../platform/counters/counters.js';
import { ApiError } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { expired, loginEnded } from '../credentials/standing.js';
import type { Identity } from '../identity.js';
import { deriveSecret, hashSecret } from '../secrets.js';
import { type Session, sessionWithTokens } from './logins.js';
import {
  deleteLogin,
  insertRefreshToken,
  markRefreshTokenUsed,
  selectLogin,
  selectLoginForUpdate,
  selectRefreshToken,
  updateLogin,
} from './queries.js';
import { callerOfLogin } from './standing.js';

/** For two tabs that refresh at once, and for a reply that was lost. */
const graceMs = 10_000;

/** Each used token is kept, to tell its reuse. */
const refreshLimit = { name: 'hour', limit: 600, lengthMs: 3_600_000 };

export async function refresh(identity: Identity, call: Call, token: string): Promise<Session> {
  const { db, config, announcements } = identity;
  const secretHash = hashSecret(token);
  const found = await selectRefreshToken(db, secretHash);
  const before = found && (await selectLogin(db, 'id', found.login_id));
  if (!before) {
    throw new ApiError(
      'CREDENTIAL_INVALID',
      'The refresh token is not known, or its login has ended. Sign in again.',
    );
  }
  if (found.expires_at <= new Date()) throw expired(found.expires_at.getTime(), 'Sign in again.');
  const { organizationId } = await callerOfLogin(identity, before);
  if (found.used_at && Date.now() - found.used_at.getTime() > graceMs) {
    const resource = `login/${before.id}`;
    const change = {
      resource,
      organizationId,
      userId: before.user_id,
      details: { ended: 'A used token came again.' },
    };
    await call.commit(change, async (trx, announce) => {
      await deleteLogin(trx, before.id);
      announce(resource);
    });
    throw new ApiError(
      'CREDENTIAL_REVOKED',
      'The refresh token was used before, so its login has been ended. Sign in again.',
    );
  }
  await countRefresh(identity, before.id);

  const sign = await identity.signingKeys.signer();
  const refreshToken = deriveSecret('refreshToken', before.refresh_salt, token);
  const login = await announcements.transact(async (trx) => {
    const locked = await selectLoginForUpdate(trx, before.id);
    if (!locked) throw loginEnded();
    if ((await selectRefreshToken(trx, secretHash))?.used_at) return locked;
    // A provider must be asked again now and then, or someone whom it has dropped would stay in for good.
    const renewed = locked.provider_id
      ? locked
      : await updateLogin(trx, locked.id, {
          expires_at: new Date(Date.now() + config.signIn.refreshTokenMs),
        });
    await markRefreshTokenUsed(trx, secretHash);
    await insertRefreshToken(trx, hashSecret(refreshToken), renewed);
    return renewed;
  });
  call.refund();
  return sessionWithTokens(identity, sign, login, organizationId, refreshToken);
}

async function countRefresh({ firmCounters }: Identity, loginId: string): Promise<void> {
  const { tally } = await firmCounters.count(new WindowSet(`refresh:${loginId}`, [refreshLimit]));
  if (tally.admitted) return;
  const message = `A login can be refreshed ${refreshLimit.limit} times an hour. Keep an access token until it expires.`;
  throw new ApiError('RATE_LIMITED', message, { retryAfterMs: tally.resetsInMs[0] });
}
