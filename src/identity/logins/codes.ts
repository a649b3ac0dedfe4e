import { hash } from 'node:crypto';
import { ApiError } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Identity } from '../identity.js';
import { hashSecret, newSecret } from '../secrets.js';
import { beginLogin, type Proof, type Session, sessionWithTokens } from './logins.js';
import { insertRefreshToken, selectLogin, selectLoginForUpdate, updateLogin } from './queries.js';
import { callerOfLogin } from './standing.js';

const codeLifetimeMs = 60_000;

/** Gives a code that can travel in an address, since it is worthless without the secret behind `challenge`. */
export async function signInWithCode(
  identity: Identity,
  call: Call,
  proof: Proof,
  challenge: string,
): Promise<string> {
  const code = newSecret('oneTime');
  await beginLogin(identity, call, proof, { code: `${code} ${challenge}` });
  return code;
}

export async function redeemCode(
  identity: Identity,
  call: Call,
  code: string,
  verifier: string,
): Promise<Session> {
  const invalid = () =>
    new ApiError(
      'CREDENTIAL_INVALID',
      'The code is wrong, used or over a minute old, or the verifier is not its own. Sign in again.',
    );
  const found = await selectLogin(
    identity.db,
    'code_hash',
    hashSecret(`${code} ${hash('sha256', verifier, 'base64url')}`),
  );
  if (!found || Date.now() - found.created_at.getTime() > codeLifetimeMs) throw invalid();
  const { organizationId } = await callerOfLogin(identity, found);
  const sign = await identity.signingKeys.signer();
  const refreshToken = newSecret('refreshToken');
  await identity.announcements.transact(async (trx) => {
    if (!(await selectLoginForUpdate(trx, found.id))?.code_hash) throw invalid();
    await insertRefreshToken(
      trx,
      hashSecret(refreshToken),
      await updateLogin(trx, found.id, { code_hash: null }),
    );
  });
  call.refund();
  return sessionWithTokens(identity, sign, found, organizationId, refreshToken);
}
