import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import type { EncryptionKey } from '../config/parsers.js';
import { ApiError } from '../errors.js';

const cipherName = 'aes-256-gcm';
const nonceBytes = 12;
const authTagLength = 16;

/**
 * Encrypts secrets for the database, as `<key id>:<base64>`. Each is bound to its `place`, a name for
 * the row that holds it, and does not open in another.
 */
export class Keyring {
  /** @param keys the first seals, and any opens */
  constructor(private readonly keys: readonly EncryptionKey[]) {}

  /** Only a node on PostgreSQL can have no key. It serves all that needs none. */
  get isEmpty(): boolean {
    return this.keys.length === 0;
  }

  get firstKeyId(): string {
    if (!this.keys[0]) throw keysMissing();
    return this.keys[0].id;
  }

  seal(secret: string, place: string): string {
    const [key] = this.keys;
    if (!key) throw keysMissing();
    const nonce = randomBytes(nonceBytes);
    const cipher = createCipheriv(cipherName, key.bytes, nonce, { authTagLength });
    cipher.setAAD(Buffer.from(place));
    const sealed = Buffer.concat([nonce, cipher.update(secret, 'utf8'), cipher.final(), cipher.getAuthTag()]);
    return `${key.id}:${sealed.toString('base64')}`;
  }

  open(text: string, place: string): string {
    const [id, content = ''] = text.split(':');
    const key = this.keys.find((candidate) => candidate.id === id);
    if (!key) throw keysMissing();
    const sealed = Buffer.from(content, 'base64');
    const decipher = createDecipheriv(cipherName, key.bytes, sealed.subarray(0, nonceBytes), {
      authTagLength,
    });
    decipher.setAAD(Buffer.from(place)).setAuthTag(sealed.subarray(-authTagLength));
    return Buffer.concat([
      decipher.update(sealed.subarray(nonceBytes, -authTagLength)),
      decipher.final(),
    ]).toString();
  }

  /** Gives `undefined` for what is damaged, is another row's, or is sealed with a key that this node lacks. */
  tryToOpen(text: string, place: string): string | undefined {
    try {
      return this.open(text, place);
    } catch {
      return undefined;
    }
  }

  /** A keyed hash, as `<key id>:<base64>`. With no key, it is a plain one. */
  digest(text: string): string {
    return digestWith(this.keys[0], text);
  }

  /** Also if a key that is no longer the first made it. */
  isDigestOf(digest: string, text: string): boolean {
    const [id] = digest.split(':');
    const key = this.keys.find((candidate) => candidate.id === id);
    if (id && !key) throw keysMissing();
    return digestWith(key, text) === digest;
  }
}

function digestWith(key: EncryptionKey | undefined, text: string): string {
  const hmac = createHmac('sha256', key?.bytes ?? '')
    .update('digest\n')
    .update(text);
  return `${key?.id ?? ''}:${hmac.digest('base64').slice(0, 27)}`;
}

export function keysMissing(): ApiError {
  return new ApiError(
    'ENCRYPTION_KEYS_MISSING',
    'This node lacks the encryption key that this needs. The operator must give every node MANDATE_ENCRYPTION_KEYS.',
  );
}
