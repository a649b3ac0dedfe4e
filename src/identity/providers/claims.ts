import { cleanName, normalizeName } from '../accounts/names.js';
import type { Draft } from './provider.js';
import { providerRefused } from './remote.js';

export type Claims = Readonly<Record<string, unknown>>;

/** What a provider says of someone. */
export interface Person {
  /** With the subject, what the provider knows them by for good. */
  readonly issuer: string;
  readonly subject: string;
  readonly email: string | undefined;
  readonly isEmailVerified: boolean;
  readonly name: string;
  /** `undefined` if the provider has withheld them for being too many. */
  readonly groups: readonly string[] | undefined;
  readonly roles: readonly string[];
  /** The value of the `organization_claim`. */
  readonly organization: string | undefined;
  readonly issuedAt: Date;
}

const maxGroups = 1000;
const emailShape = /^[^\s@\p{C}]{1,64}@[^\s@\p{C}]{1,189}$/u;

export function readPerson(provider: Draft, issuer: string, claims: Claims): Person {
  const { settings } = provider;
  const subject = identifierIn(claims.sub ?? claims.id);
  if (!subject) throw providerRefused(provider, 'it gave no sub or id that could be used');
  const address = textIn(claims.email).trim();
  // Lower case would make the Kelvin sign a k, and the address somebody else's.
  const email =
    emailShape.test(address) && address === address.normalize('NFC') ? normalizeName(address) : undefined;
  const verified = claimAt(claims, settings.emailVerifiedClaim || 'email_verified');
  const fullName = [claims.given_name, claims.family_name].map(textIn).join(' ').trim();
  return {
    issuer,
    subject,
    email,
    isEmailVerified: email !== undefined && (verified === true || verified === 'true'),
    name: cleanName(textIn(claims.name) || fullName || textIn(claims.preferred_username ?? claims.login)),
    groups: groupsIn(claims, groupsClaimOf(provider)),
    roles: listIn(claimAt(claims, settings.rolesClaim)),
    organization: identifierIn(claimAt(claims, settings.organizationClaim)),
    issuedAt: new Date(Math.min(Math.max(1000 * Number(claims.iat), 0) || Date.now(), Date.now())),
  };
}

export function groupsClaimOf({ settings }: Draft): string {
  return settings.groupsClaim || 'groups';
}

/** A name may hold dots, as Auth0's do, or else be a path. */
export function claimAt(claims: Claims, name: string): unknown {
  if (!name) return undefined;
  const member = (value: unknown, key: string) =>
    typeof value === 'object' && value !== null && Object.hasOwn(value, key)
      ? Reflect.get(value, key)
      : undefined;
  return member(claims, name) ?? name.split('.').reduce(member, claims);
}

/** An id is never cleaned or cut, since two could then become one. */
export function identifierIn(value: unknown, maxLength = 255): string | undefined {
  const text = Number.isSafeInteger(value) ? String(value) : textIn(value);
  return text.length <= maxLength && /^[^\p{Cc}\p{Cs}]+$/u.test(text) ? text : undefined;
}

export function textIn(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

/** Past 200 groups, Entra sends a pointer to its own API in their place, or only `hasgroups`. */
function groupsIn(claims: Claims, name: string): string[] | undefined {
  const value = claimAt(claims, name);
  const isElsewhere =
    claimAt(claims, `_claim_names.${name}`) !== undefined || (name === 'groups' && claims.hasgroups);
  const groups = listIn(value);
  return (value === undefined && isElsewhere) || groups.length > maxGroups ? undefined : groups;
}

/** Some providers send a list of one as that one. */
function listIn(value: unknown): string[] {
  const items = [value]
    .flat()
    .map((item) => cleanName(typeof item === 'number' ? String(item) : textIn(item), 256));
  return [...new Set(items.filter(Boolean))];
}
