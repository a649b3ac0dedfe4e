import { setTimeout as sleep } from 'node:timers/promises';
import {
  createRemoteJWKSet,
  customFetch,
  errors,
  type JWTPayload,
  type JWTVerifyOptions,
  jwtVerify,
} from 'jose';
import { ApiError, messageOf } from '../../platform/errors.js';
import type { Fetch } from '../../platform/outbound/outbound.js';
import type { Draft } from './provider.js';
import { clockToleranceSeconds, providerUnavailable, timeoutMs } from './remote.js';

/** Never `none`, and never one that would take a public key for a shared secret. */
const algorithms = ['RS', 'PS', 'ES']
  .flatMap((family) => [256, 384, 512].map((bits) => family + bits))
  .concat('EdDSA', 'Ed25519');
const minReloadIntervalMs = 1000;
const freshForMs = 600_000;
/** While the provider is down, the keys that it last published serve this long, and it is asked once a minute. */
const [usableForMs, retryMs] = [3_600_000, 60_000];

/** A provider's published keys. They are fetched again every 10 minutes, and when none fits a token. */
export class RemoteKeys {
  readonly #keys: ReturnType<typeof createRemoteJWKSet>;
  #reloading: Promise<void> | undefined;
  #reloadedAt = Number.NEGATIVE_INFINITY;
  /** The last reload that succeeded. */
  #loadedAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly provider: Draft,
    url: string,
    fetch: Fetch,
  ) {
    // Its own reload refuses a new key during a cooldown, and drops the old ones when the provider is down.
    const never = Number.POSITIVE_INFINITY;
    const options = {
      [customFetch]: fetch,
      timeoutDuration: timeoutMs,
      cooldownDuration: never,
      cacheMaxAge: never,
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
    await this.#keepFresh();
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
      .then(
        () => {
          this.#loadedAt = performance.now();
        },
        (error) => {
          throw error instanceof ApiError
            ? error
            : providerUnavailable(this.provider, `its keys: ${messageOf(error)}`);
        },
      )
      .finally(() => {
        this.#reloading = undefined;
        this.#reloadedAt = performance.now();
      });
    return this.#reloading;
  }

  get count(): number {
    return this.#keys.jwks()?.keys.length ?? 0;
  }

  async #keepFresh(): Promise<void> {
    const now = performance.now();
    if (now - this.#loadedAt > usableForMs) await this.reload();
    else if (now - this.#loadedAt > freshForMs && now - this.#reloadedAt > retryMs)
      await this.reload().catch(() => {});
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
