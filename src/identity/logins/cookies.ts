import { parseCookie, stringifySetCookie } from 'cookie';
import { ApiError } from '../../platform/errors.js';
import type { Site } from '../../platform/site.js';
import type { Call } from '../../rpc/call.js';
import type { Presented } from '../credentials/headers.js';

/** The one that binds a sign-in to its browser must be sent when a provider redirects back, so it is lax. */
const sameSite = { mandate_login: 'strict', mandate_browser: 'lax' } as const;

type CookieName = keyof typeof sameSite;

export function readCookie(site: Site, call: Call, name: CookieName): string | undefined {
  return parseCookie(call.header('cookie') ?? '')[fullName(site, name)] || undefined;
}

export function setCookie(
  site: Site,
  call: Call,
  name: CookieName,
  value: string,
  lifetimeSeconds: number,
): void {
  const attributes = { path: '/', httpOnly: true, secure: site.isSecure, sameSite: sameSite[name] };
  call.setHeader(
    'set-cookie',
    stringifySetCookie({ name: fullName(site, name), value, maxAge: lifetimeSeconds, ...attributes }),
  );
}

export function readLoginCookie(site: Site, call: Call): Presented | undefined {
  const secret = readCookie(site, call, 'mandate_login');
  if (!secret) return undefined;
  requireSameOrigin(site, call);
  return { scheme: 'cookie', secret };
}

/** SameSite still admits a sibling host or port. A browser says where a request comes from; other programs do not. */
export function requireSameOrigin(site: Site, call: Call): void {
  const [fetchSite, origin] = [call.header('sec-fetch-site'), call.header('origin')];
  const isOurs = fetchSite
    ? fetchSite === 'same-origin'
    : !origin ||
      origin === new URL(site.url).origin ||
      URL.parse(origin)?.host === (call.header('host') ?? '');
  if (isOurs) return;
  throw new ApiError(
    'CROSS_SITE_REQUEST',
    "The login cookie is for Mandate's own pages. From any other origin, send an access token.",
  );
}

/** With the prefix, no sibling host can plant the cookie. */
function fullName(site: Site, name: CookieName): string {
  return site.isSecure ? `__Host-${name}` : name;
}
