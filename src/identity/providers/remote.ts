import { WWWAuthenticateChallengeError } from 'openid-client';
import { ApiError, messageOf, shorten } from '../../platform/errors.js';
import type { Fetch, Outbound } from '../../platform/outbound/outbound.js';
import type { Draft } from './provider.js';

export const timeoutMs = 10_000;
/** How far a provider's clock may be from ours. */
export const clockToleranceSeconds = 60;

/** A `fetch` for one provider. That it cannot be reached, or is failing, is `PROVIDER_UNAVAILABLE`. */
export function fetchFor(outbound: Outbound, provider: Draft): Fetch {
  const fetch = provider.organization_id ? outbound.tenant.fetch : outbound.operator.fetch;
  return async (url, init) => {
    const target = new URL(url);
    // Discovery can name any address.
    if (!outbound.isConfidential(target))
      throw providerRefused(provider, `it names ${target.origin}, which is not https`);
    const response = await fetch(url, {
      signal: AbortSignal.timeout(timeoutMs),
      redirect: 'manual',
      ...init,
    }).catch((error) => {
      throw error instanceof ApiError
        ? error
        : providerUnavailable(provider, `${target.host}: ${messageOf(error.cause ?? error)}`);
    });
    if (response.status >= 500 || response.status === 429)
      throw providerUnavailable(provider, `${target.host} answered with the status ${response.status}`);
    return response;
  };
}

/** For `.catch`: turns whatever a library made of a provider's answer into an error that names the cause. */
export function blame(provider: Draft): (error: unknown) => never {
  return (error) => {
    let finding = messageOf(error);
    for (let cause = error; cause instanceof Error; cause = cause.cause) {
      if (cause instanceof ApiError) throw cause;
      finding = describe(cause);
    }
    throw providerRefused(provider, finding);
  };
}

export function providerRefused({ name }: Draft, finding: string): ApiError {
  return new ApiError(
    'PROVIDER_REFUSED',
    `Signing in through ${name} failed: ${shorten(finding, 300).replace(/\.$/, '')}.`,
  );
}

export function providerUnavailable({ name }: Draft, finding: string): ApiError {
  const message = `The provider ${name} cannot be reached (${shorten(finding, 200)}). Try again shortly.`;
  return new ApiError('PROVIDER_UNAVAILABLE', message, { retryAfterMs: 5000 });
}

function describe(error: Error): string {
  // The parser would quote the body, which may hold a token.
  if (error instanceof SyntaxError) return 'its answer is not JSON';
  if (error.cause instanceof Response) return `${error.message} (${error.cause.status})`;
  if (error instanceof WWWAuthenticateChallengeError)
    return `it answered ${error.cause[0]?.parameters.error ?? `with the status ${error.status}`}`;
  if (!('error' in error)) return error.message;
  const description =
    'error_description' in error && typeof error.error_description === 'string' && error.error_description;
  return `it answered ${error.error}${description ? ` (${description})` : ''}`;
}
