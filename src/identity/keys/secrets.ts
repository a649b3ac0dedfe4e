import { hash, randomBytes } from 'node:crypto';

const ourSecret = /^(mdt_[\w-]{6})[\w-]{37}$/;

/** 256 random bits, after a mark that secret scanners can look for. */
export function newSecret(): string {
  return `mdt_${randomBytes(32).toString('base64url')}`;
}

/** In base64. A secret this long needs no slow hash. */
export function hashSecret(secret: string | Buffer): string {
  return hash('sha256', secret, 'base64');
}

/** What may be shown of a secret. Nothing of one that the operator chose, which may be weaker. */
export function prefixOf(secret: string): string {
  return ourSecret.exec(secret)?.[1] ?? '';
}
