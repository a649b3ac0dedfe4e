import { hash } from 'node:crypto';
import { type DescMethod, type Message, toBinary } from '@bufbuild/protobuf';
import { ApiError, quote } from '../../platform/errors.js';
import type { Keyring } from '../../platform/secrets/keyring.js';
import type { Caller } from '../caller.js';

const acceptable = /^[\x20-\x7e]{1,255}$/;

/** A call's idempotency key, bound to its caller, its method and its request. */
export class IdempotencyKey {
  /** The same for the same key within one scope, and no other. */
  readonly id: string;
  /** A keyed hash of the request, which may hold a password. */
  readonly fingerprint: string;
  readonly #hashed: string;

  constructor(
    private readonly keyring: Keyring,
    key: string,
    { organizationId, consumerId, userId, consentId = '' }: Caller,
    method: DescMethod,
    message: Message,
    contentDigest?: Uint8Array,
  ) {
    if (!acceptable.test(key))
      throw new ApiError(
        'INVALID_HEADER',
        `idempotency-key is ${quote(key)}; it must be up to 255 ASCII characters, such as a UUID.`,
      );
    const scoped = [
      organizationId,
      consumerId,
      userId,
      consentId,
      method.parent.typeName,
      method.name,
      key,
    ].join(' ');
    this.id = hash('sha256', scoped, 'base64url').slice(0, 27);
    const bytes = toBinary(method.input, canonical(message, contentDigest) as Message, {
      writeUnknownFields: false,
    });
    // With the key, which is not stored, so that the hash is keyed even on a node that has no keyring.
    this.#hashed = `${scoped}\n${Buffer.from(bytes).toString('base64')}`;
    this.fingerprint = keyring.digest(this.#hashed);
  }

  /** Refuses a request that is not the one that the key was first used for. */
  requireSame(fingerprint: string): void {
    if (this.keyring.isDigestOf(fingerprint, this.#hashed)) return;
    throw new ApiError(
      'IDEMPOTENCY_KEY_REUSED',
      'This idempotency-key was used for another request. Give each request a key of its own.',
    );
  }
}

/**
 * Clients send the keys of a `Struct` in any order. Bytes can be many, so their hash stands for them.
 * @param contentDigest that hash, for an upload, which has made it as its bytes came
 */
function canonical(value: unknown, contentDigest: Uint8Array | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Uint8Array) return contentDigest ?? hash('sha256', value, 'buffer');
  if (Array.isArray(value)) return value.map((item) => canonical(item, contentDigest));
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, inner]) => [key, canonical(inner, contentDigest)]));
}
