import type { Loaded } from '../../platform/announcements/cache.js';
import type { Database } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import type { Caller } from '../../rpc/caller.js';
import { loadKeyStandingById } from '../keys/standing.js';
import type { Standing, Verdict } from './standing.js';

/** What credentials need to know of consents, which a later feature keeps. */
export interface Consents {
  findToken(
    secretHash: string,
  ): Promise<{ organizationId: string; keyId: string; consentId: string } | undefined>;
  /** The caller that `actor` becomes under a consent, whose end is `expiresAtMs`. Throws if it is not theirs to use. */
  enter(actor: Caller, consentId: string): Promise<Loaded<Verdict>>;
}

/** What a credential stands for together with a consent. */
export async function underConsent(
  consents: Consents,
  own: Loaded<Standing>,
  consentId: string,
): Promise<Loaded<Standing>> {
  const { home: actor, renewal } = own.value;
  if (actor instanceof ApiError) return own;
  const { value: verdict, topics } = await consents.enter(actor, consentId);
  const endsFirst = verdict instanceof ApiError || verdict.expiresAtMs <= actor.expiresAtMs;
  return {
    value: endsFirst
      ? { home: verdict, renewal, endsWithConsent: true }
      : { home: { ...verdict, expiresAtMs: actor.expiresAtMs }, renewal },
    topics: [...own.topics, ...topics],
  };
}

/** @param namedId what `x-consent-id` says, if it is sent too */
export async function loadConsentToken(
  db: Database,
  consents: Consents,
  secretHash: string,
  namedId: string | undefined,
): Promise<Loaded<Standing>> {
  const token = await consents.findToken(secretHash);
  if (!token)
    throw new ApiError(
      'CREDENTIAL_INVALID',
      'The consent token is not known. It has ended, or was not copied whole.',
    );
  if (namedId && namedId !== token.consentId)
    throw new ApiError(
      'CREDENTIAL_INVALID',
      "x-consent-id names another consent than the token's. Leave it out.",
    );
  return underConsent(
    consents,
    await loadKeyStandingById(db, token.organizationId, token.keyId),
    token.consentId,
  );
}
