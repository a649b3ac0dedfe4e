import type { Loaded } from '../../platform/announcements/cache.js';
import type { Caller } from '../../rpc/caller.js';
import {
  accept,
  type Grant,
  loadStanding,
  loginEnded,
  refusal,
  type Standing,
} from '../credentials/standing.js';
import type { Identity } from '../identity.js';
import { requireEnabled } from '../providers/provider.js';
import { selectProvider } from '../providers/queries.js';
import { hashSecret } from '../secrets.js';
import { type Method, methodsTopic } from './methods.js';
import { type LoginRow, selectLogin } from './queries.js';
import { signingKeysTopic } from './signing-keys.js';
import { verifyAccessToken } from './tokens.js';

export async function loadTokenStanding(identity: Identity, token: string): Promise<Loaded<Standing>> {
  const { loginId, expiresAtMs } = await verifyAccessToken(identity, token);
  const login = await selectLogin(identity.db, 'id', loginId);
  if (!login) return refusal(loginEnded(), []);
  return loadLoginStanding(identity, login, expiresAtMs, 'Refresh it, or sign in again.');
}

export async function loadDirectLoginStanding(identity: Identity, token: string): Promise<Loaded<Standing>> {
  await identity.methods.require('direct_login');
  return loadTokenStanding(identity, token);
}

export async function loadCookieStanding(identity: Identity, secret: string): Promise<Loaded<Standing>> {
  const login = await selectLogin(identity.db, 'cookie_hash', hashSecret(secret));
  if (!login) throw loginEnded();
  return loadLoginStanding(identity, login, login.expires_at.getTime(), 'Sign in again.');
}

/** The caller that a login makes now in its home organization. Throws if it makes none. */
export async function callerOfLogin(identity: Identity, login: LoginRow): Promise<Caller> {
  const { value } = await loadLoginStanding(identity, login, login.expires_at.getTime(), 'Sign in again.');
  return accept(value.home, value);
}

async function loadLoginStanding(
  { db, methods }: Identity,
  login: LoginRow,
  expiresAtMs: number,
  renewal: string,
) {
  const topics = [`login/${login.id}`, methodsTopic, signingKeysTopic];
  await methods.require(login.method as Method);
  if (login.provider_id) {
    const provider = await selectProvider(db, login.provider_id);
    if (!provider) throw loginEnded();
    requireEnabled(provider);
    topics.push(`provider/${provider.id}`);
  }
  if (login.consumer_id) topics.push(`consumer/${login.consumer_id}`);
  const grant: Grant = {
    userId: login.user_id,
    organizationId: login.organization_id,
    isConfined: login.confined,
    consumerId: login.consumer_id,
    login,
    expiresAtMs,
  };
  return loadStanding(db, grant, renewal, topics);
}
