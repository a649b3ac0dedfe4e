import type { DirectLoginRequest, LoginRequest } from '../../../gen/mandate/identity/v1/auth_pb.js';
import type { Database } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import { isUuid } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { normalizeName } from '../accounts/names.js';
import { checkPassword, lockUnchanged } from '../accounts/password-check.js';
import { selectAccountByName } from '../accounts/queries.js';
import { selectOpenConsumer } from '../consumers/queries.js';
import type { Identity } from '../identity.js';
import { selectLiveKeyByHash } from '../keys/queries.js';
import { hashSecret } from '../secrets.js';
import { requireSameOrigin } from './cookies.js';
import { beginLogin, type Proof, type Session, signInWithCookie, signInWithTokens } from './logins.js';
import { signAccessToken } from './tokens.js';

export async function logIn(identity: Identity, call: Call, request: LoginRequest): Promise<Session> {
  await identity.methods.require('password');
  // Or another site could sign a visitor in to an account of its own.
  if (request.useCookie) requireSameOrigin(identity.site, call);
  const name = normalizeName(request.username);
  const proof = await identity.signInLimiter.attempt(call, 'password', name, () =>
    prove(identity, name, request.password),
  );
  return (request.useCookie ? signInWithCookie : signInWithTokens)(identity, call, proof);
}

export async function logInDirectly(
  identity: Identity,
  call: Call,
  request: DirectLoginRequest,
): Promise<string> {
  await identity.methods.require('direct_login');
  const name = normalizeName(request.username);
  const proof = await identity.signInLimiter.attempt(call, 'password', name, async (): Promise<Proof> => {
    const consumer = await findConsumer(identity.db, request.consumerKey.trim());
    return {
      ...(await prove(identity, name, request.password)),
      ...consumer,
      method: 'direct_login',
      isConfined: true,
    };
  });
  const sign = await identity.signingKeys.signer();
  const { login } = await beginLogin(identity, call, proof, {});
  return (await signAccessToken(identity, sign, login)).accessToken;
}

async function prove(identity: Identity, name: string, password: string): Promise<Proof> {
  const account = await checkPassword(
    identity,
    (await selectAccountByName(identity.db, name)) ?? name,
    password,
  );
  return {
    userId: account.id,
    method: 'password',
    providerId: null,
    organizationId: null,
    consumerId: null,
    isConfined: false,
    confirm: async (trx) => void (await lockUnchanged(trx, account)),
  };
}

async function findConsumer(
  db: Database,
  consumerKey: string,
): Promise<{ organizationId: string; consumerId: string }> {
  const consumer = isUuid(consumerKey) && (await selectOpenConsumer(db, consumerKey));
  if (consumer) return { organizationId: consumer.organization_id, consumerId: consumer.id };
  const key = await selectLiveKeyByHash(db, hashSecret(consumerKey));
  if (key) return { organizationId: key.organization_id, consumerId: key.consumer_id };
  throw new ApiError(
    'CREDENTIAL_INVALID',
    'consumer_key is neither a live API key nor the id of a consumer that is not restricted.',
  );
}
