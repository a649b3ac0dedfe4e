import { commonClaims, type SigningKeys } from '../identity/index.js';
import type { Site } from '../platform/site.js';
import type { Caller } from '../rpc/caller.js';

/** Mandate takes only `at+jwt`, so it refuses these whatever their audience. */
const tokenType = 'caller+jwt';
const lifetimeSeconds = 120;

/**
 * Signs what a tool or a connector passes on to say who is calling: the effective user, and the actor as in
 * RFC 8693. It is good for the host of one address, and no longer than the caller's own credential.
 */
export async function signCallerToken(
  { signingKeys, site }: { readonly signingKeys: SigningKeys; readonly site: Site },
  { caller, requestId }: { readonly caller: Caller; readonly requestId: string },
  destination: URL,
): Promise<{ token: string; expiresInSeconds: number }> {
  const expiresInSeconds = Math.min(lifetimeSeconds, Math.ceil((caller.expiresAtMs - Date.now()) / 1000));
  const sign = await signingKeys.signer();
  const token = await sign(tokenType, {
    ...commonClaims(site.url, caller.effectiveUserId, destination.host, expiresInSeconds),
    act: { sub: caller.userId },
    client_id: caller.consumerId,
    organization_id: caller.organizationId,
    consent_id: caller.consentId,
    request_id: requestId,
  });
  return { token, expiresInSeconds };
}
