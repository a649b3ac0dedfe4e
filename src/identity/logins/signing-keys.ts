import {
  decodeProtectedHeader,
  exportJWK,
  generateKeyPair,
  importJWK,
  type JWK,
  type JWTPayload,
  SignJWT,
} from 'jose';
import { Cache } from '../../platform/announcements/cache.js';
import type { Transaction } from '../../platform/database/database.js';
import { lockUntilCommit } from '../../platform/database/locks.js';
import { newId } from '../../platform/ids.js';
import type { Platform } from '../../platform/platform.js';
import { keysMissing } from '../../platform/secrets/keyring.js';
import type { Call } from '../../rpc/call.js';
import {
  deleteSigningKeys,
  insertSigningKey,
  retireCurrentKey,
  selectCurrentKey,
  selectLiveKeys,
} from './signing-key-queries.js';

export const algorithm = 'ES256';
export const signingKeysTopic = 'sign_in/signing_keys';
/** Tells our tokens from an outside issuer's without a query. */
const keyIdPrefix = 'mandate-';
/** The longest-lived token that is not an access token, and a margin for nodes that have yet to hear. */
const minRetirementMs = 3_600_000 + 60_000;

/** Signs a token's claims. `type` is its `typ`. */
export type Signer = (type: string, claims: JWTPayload) => Promise<string>;

type PublishedKey = { readonly jwk: JWK; readonly expiresAtMs: number };

/** The keys of the tokens that Mandate issues. All nodes share them, through the database. */
export class SigningKeys {
  readonly #signers: Cache<Signer>;
  readonly #published: Cache<PublishedKey[]>;

  constructor(private readonly platform: Platform) {
    this.#signers = new Cache(platform.announcements, 1);
    this.#published = new Cache(platform.announcements, 1);
  }

  /** Makes the first key. */
  async ensure(): Promise<void> {
    const { keyring, announcements, log } = this.platform;
    if (keyring.isEmpty)
      return log.warn(
        'Without MANDATE_ENCRYPTION_KEYS, this node issues no tokens and keeps no provider secrets',
      );
    await announcements.transact(async (trx, announce) => {
      await lockUntilCommit(trx, 'signingKeys');
      if (await selectCurrentKey(trx)) return;
      await this.#add(trx);
      announce(signingKeysTopic);
    });
  }

  /** Get it before a transaction: it may take a query. */
  async signer(): Promise<Signer> {
    const { db, keyring } = this.platform;
    const load = async () => {
      const row = await selectCurrentKey(db);
      if (!row?.sealed_private_jwk) throw keysMissing();
      const key = await importJWK(
        JSON.parse(keyring.open(row.sealed_private_jwk, `signing_key/${row.id}`)),
        algorithm,
      );
      const value: Signer = (typ, claims) =>
        new SignJWT(claims).setProtectedHeader({ alg: algorithm, typ, kid: row.id }).sign(key);
      return { value, topics: [signingKeysTopic] };
    };
    return this.#signers.get(signingKeysTopic) ?? this.#signers.load(signingKeysTopic, load);
  }

  /** The public keys whose tokens may still be live, newest first. */
  async published(): Promise<JWK[]> {
    const keys =
      this.#published.get(signingKeysTopic) ??
      (await this.#published.load(signingKeysTopic, async () => ({
        value: await this.#selectPublished(),
        topics: [signingKeysTopic],
      })));
    return keys.filter(({ expiresAtMs }) => expiresAtMs > Date.now()).map(({ jwk }) => jwk);
  }

  async find(keyId: string | undefined): Promise<JWK | undefined> {
    const isIt = ({ kid }: JWK) => kid === keyId;
    // A token can arrive before the news of its key.
    return (
      (await this.published()).find(isIt) ?? (await this.#selectPublished()).map(({ jwk }) => jwk).find(isIt)
    );
  }

  rotate(call: Call, revokeEarlier: boolean): Promise<string> {
    const describe = (id: string) => ({
      resource: `signing_key/${id}`,
      details: { revoke_earlier: revokeEarlier },
    });
    const expiresAt = new Date(Date.now() + this.platform.config.signIn.accessTokenMs + minRetirementMs);
    return call.commit(describe, async (trx, announce) => {
      await lockUntilCommit(trx, 'signingKeys');
      if (revokeEarlier) await deleteSigningKeys(trx);
      await retireCurrentKey(trx, expiresAt);
      announce(signingKeysTopic);
      return this.#add(trx);
    });
  }

  async #add(trx: Transaction): Promise<string> {
    const id = keyIdPrefix + newId();
    const { publicKey, privateKey } = await generateKeyPair(algorithm, { extractable: true });
    await insertSigningKey(trx, {
      id,
      public_jwk: JSON.stringify({ ...(await exportJWK(publicKey)), kid: id, alg: algorithm, use: 'sig' }),
      sealed_private_jwk: this.platform.keyring.seal(
        JSON.stringify(await exportJWK(privateKey)),
        `signing_key/${id}`,
      ),
    });
    return id;
  }

  async #selectPublished(): Promise<PublishedKey[]> {
    const rows = await selectLiveKeys(this.platform.db);
    return rows.map((row) => ({
      jwk: row.public_jwk as JWK,
      expiresAtMs: row.expires_at?.getTime() ?? Number.POSITIVE_INFINITY,
    }));
  }
}

/** Whether a token claims to be signed by Mandate. */
export function isOurToken(token: string): boolean {
  try {
    return String(decodeProtectedHeader(token).kid).startsWith(keyIdPrefix);
  } catch {
    return false;
  }
}
