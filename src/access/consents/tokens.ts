import { consentExpired, hashSecret, newSecret } from '../../identity/index.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { findObstacle } from './credentials.js';
import { insertToken } from './queries.js';
import { isConsumerOf, lockConsent, requireConsumerKey } from './visibility.js';

/** Of one key for one consent. Past it, the oldest ends. */
const maxTokens = 1000;

/** Gives one secret that stands for the calling key together with a consent. */
export function exchangeConsent(call: Call, id: string): Promise<{ token: string; expiresAt: Date }> {
  const { caller } = call;
  const token = newSecret('consent');
  return call.commit({ resource: `consent/${id}` }, async (trx, announce) => {
    const api_key_id = requireConsumerKey(caller);
    const consent = await lockConsent(trx, call, id, isConsumerOf);
    const obstacle = findObstacle(consent);
    if (obstacle || consent.status === 'expired')
      throw obstacle ?? consentExpired(consent.expires_at.getTime());
    const expiresAt = new Date(Math.min(consent.expires_at.getTime(), caller.expiresAtMs));
    const row = {
      id: newId(),
      secret_hash: hashSecret(token),
      organization_id: caller.organizationId,
      consent_id: id,
      api_key_id,
      // For a day more, its holder is told why it has ended.
      expires_at: new Date(expiresAt.getTime() + 86_400_000),
    };
    if (await insertToken(trx, row, maxTokens)) announce(`consent/${id}`);
    return { token, expiresAt };
  });
}
