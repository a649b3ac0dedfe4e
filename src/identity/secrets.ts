import { createHmac, hash, randomBytes } from 'node:crypto';

const ourKey = /^(mdt_[\w-]{6})[\w-]{37}$/;
const marks = { key: 'mdt', refreshToken: 'mdr', cookie: 'mdc', oneTime: 'mdo', consent: 'mdg' };

/** 256 random bits, after a mark that secret scanners can look for. */
export function newSecret(kind: keyof typeof marks = 'key'): string {
  return `${marks[kind]}_${randomBytes(32).toString('base64url')}`;
}

/** A secret that only a holder of both arguments can make, and make again. */
export function deriveSecret(kind: keyof typeof marks, key: string | Buffer, seed: string): string {
  return `${marks[kind]}_${createHmac('sha256', key).update(seed).digest('base64url')}`;
}

export function isConsentToken(secret: string): boolean {
  return secret.startsWith(`${marks.consent}_`);
}

/** In base64. A secret this long needs no slow hash. */
export function hashSecret(secret: string | Buffer): string {
  return hash('sha256', secret, 'base64');
}

/** What may be shown of a key. Nothing of one that the operator chose, which may be weaker. */
export function prefixOf(secret: string): string {
  return ourKey.exec(secret)?.[1] ?? '';
}
