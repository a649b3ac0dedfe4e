import { randomBytes } from 'node:crypto';
import type { Transaction } from '../../platform/database/database.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { requireLogin } from '../credentials/demands.js';
import { accept, type Grant, loadStanding } from '../credentials/standing.js';
import type { Identity } from '../identity.js';
import { hashSecret, newSecret } from '../secrets.js';
import { readCookie, setCookie } from './cookies.js';
import type { Method } from './methods.js';
import { deleteLogin, deleteOldLogins, insertLogin, insertRefreshToken, type LoginRow } from './queries.js';
import type { Signer } from './signing-keys.js';
import { signAccessToken } from './tokens.js';

const maxLoginsPerUser = 1000;

/** Who has proved themselves, and how. */
export interface Proof extends Pick<Grant, 'userId' | 'organizationId' | 'isConfined' | 'consumerId'> {
  readonly method: Method;
  readonly providerId: string | null;
  /** Throws if the proof has stopped holding. It runs in the login's transaction. */
  confirm?(trx: Transaction): Promise<void>;
}

/** What a client is told of its login. */
export interface Session {
  readonly accessToken?: string;
  readonly refreshToken?: string;
  readonly expiresInSeconds: number;
  readonly tokenType: 'Bearer';
  readonly userId: string;
  readonly organizationId: string;
}

export async function signInWithTokens(identity: Identity, call: Call, proof: Proof): Promise<Session> {
  const sign = await identity.signingKeys.signer();
  const refreshToken = newSecret('refreshToken');
  const { login, organizationId } = await beginLogin(identity, call, proof, { refreshToken });
  return sessionWithTokens(identity, sign, login, organizationId, refreshToken);
}

export async function signInWithCookie(identity: Identity, call: Call, proof: Proof): Promise<Session> {
  const cookie = newSecret('cookie');
  const { login, organizationId } = await beginLogin(identity, call, proof, { cookie });
  const expiresInSeconds = identity.config.signIn.refreshTokenMs / 1000;
  setCookie(identity.site, call, 'mandate_login', cookie, expiresInSeconds);
  return { expiresInSeconds, ...describe(login, organizationId) };
}

export async function sessionWithTokens(
  identity: Identity,
  sign: Signer,
  login: LoginRow,
  organizationId: string,
  refreshToken: string,
): Promise<Session> {
  return {
    ...(await signAccessToken(identity, sign, login)),
    refreshToken,
    ...describe(login, organizationId),
  };
}

function describe(login: LoginRow, organizationId: string) {
  return { tokenType: 'Bearer', userId: login.user_id, organizationId } as const;
}

/** @param secrets by which the login is found again */
export function beginLogin(
  { config }: Identity,
  call: Call,
  proof: Proof,
  secrets: { readonly refreshToken?: string; readonly cookie?: string; readonly code?: string },
): Promise<{ login: LoginRow; organizationId: string }> {
  const id = newId();
  const { userId, method, providerId } = proof;
  const expiresAtMs = Date.now() + config.signIn.refreshTokenMs;
  const details = { method, provider_id: providerId, consumer_id: proof.consumerId };
  return call.commit(
    ({ organizationId }) => ({ resource: `login/${id}`, organizationId, userId, details }),
    async (trx, announce) => {
      await proof.confirm?.(trx);
      const { value: standing } = await loadStanding(trx, { ...proof, expiresAtMs }, 'Sign in again.', []);
      const { organizationId } = accept(standing.home, standing);
      const login = await insertLogin(trx, {
        ...details,
        id,
        user_id: userId,
        organization_id: proof.organizationId,
        confined: proof.isConfined,
        cookie_hash: secrets.cookie && hashSecret(secrets.cookie),
        code_hash: secrets.code && hashSecret(secrets.code),
        refresh_salt: randomBytes(32),
        expires_at: new Date(expiresAtMs),
      });
      if (secrets.refreshToken) await insertRefreshToken(trx, hashSecret(secrets.refreshToken), login);
      for (const oldId of await deleteOldLogins(trx, login, maxLoginsPerUser)) announce(`login/${oldId}`);
      call.refund();
      return { login, organizationId };
    },
  );
}

export async function signOut({ site }: Identity, call: Call): Promise<void> {
  const id = requireLogin(call.caller, 'log out');
  const resource = `login/${id}`;
  await call.commit({ resource }, async (trx, announce) => {
    await deleteLogin(trx, id);
    announce(resource);
  });
  if (!call.header('authorization') && readCookie(site, call, 'mandate_login'))
    setCookie(site, call, 'mandate_login', '', 0);
}
