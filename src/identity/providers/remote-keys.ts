import { setTimeout as sleep } from 'node:timers/promises';
import {
  createRemoteJWKSet,
  customFetch,
  errors,
  type JWTPayload,
  type JWTVerifyOptions,
  jwtVerify,
} from 'jose';
import type { Fetch } from '../../platform/outbound/outbound.js';
import { clockToleranceSeconds, timeoutMs } from './remote.js';

/** Never `none`, and never one that would take a public key for a shared secret. */
const algorithms = ['RS', 'PS', 'ES']
  .flatMap((family) => [256, 384, 512].map((bits) => family + bits))
  .concat('EdDSA', 'Ed25519');
const minReloadIntervalMs = 1000;

/** A provider's published keys. They are fetched again every 10 minutes, and when none fits a token. */
export class RemoteKeys {
  readonly #keys: ReturnType<typeof createRemoteJWKSet>;
  #reloading: Promise<void> | undefined;
  #reloadedAt = Number.NEGATIVE_INFINITY;

  constructor(url: string, fetch: Fetch) {
    // Its own reload has a cooldown in which a new key is refused. Ours waits instead.
    const options = {
      [customFetch]: fetch,
      timeoutDuration: timeoutMs,
      cooldownDuration: Number.POSITIVE_INFINITY,
    };
    this.#keys = createRemoteJWKSet(new URL(url), options);
  }

  async verify(token: string, expected: Pick<JWTVerifyOptions, 'issuer' | 'audience'>): Promise<JWTPayload> {
    const options = {
      ...expected,
      algorithms,
      clockTolerance: clockToleranceSeconds,
      requiredClaims: ['sub', 'exp'],
    };
    const claims = await this.#verify(token, options).catch(async (error) => {
      if (
        !(error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWSSignatureVerificationFailed)
      )
        throw error;
      await this.reload();
      return this.#verify(token, options);
    });
    const aheadSeconds = Math.round((claims.iat ?? 0) - Date.now() / 1000);
    if (aheadSeconds > clockToleranceSeconds)
      throw new Error(`the token was issued ${aheadSeconds} s in the future; check the clocks`);
    return claims;
  }

  /** Forged tokens, however many, cost the provider one request a second. */
  reload(): Promise<void> {
    this.#reloading ??= sleep(Math.max(this.#reloadedAt + minReloadIntervalMs - performance.now(), 0))
      .then(() => this.#keys.reload())
      .finally(() => {
        this.#reloading = undefined;
        this.#reloadedAt = performance.now();
      });
    return this.#reloading;
  }

  get count(): number {
    return this.#keys.jwks()?.keys.length ?? 0;
  }

  async #verify(token: string, options: JWTVerifyOptions): Promise<JWTPayload> {
    try {
      return (await jwtVerify(token, this.#keys, options)).payload;
    } catch (error) {
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
      for await (const key of error) {
        try {
          return (await jwtVerify(token, key, options)).payload;
        } catch (attempt) {
          if (!(attempt instanceof errors.JWSSignatureVerificationFailed)) throw attempt;
        }
      }
      throw new errors.JWSSignatureVerificationFailed();
    }
  }
}
