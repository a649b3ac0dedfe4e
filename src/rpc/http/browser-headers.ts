import type { IncomingMessage, ServerResponse } from 'node:http';
import { cors } from '@connectrpc/connect';
import type { Config } from '../../platform/config/config.js';

const securityHeaders = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'permissions-policy': 'camera=(), geolocation=(), microphone=()',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
};

const allowedHeaders = [
  ...cors.allowedHeaders,
  'Authorization',
  'X-Api-Key',
  'DirectLogin',
  'X-Org-Id',
  'X-Workspace-Id',
  'X-Consent-Id',
  'Idempotency-Key',
  'X-Request-Id',
  'Anthropic-Beta',
  'Anthropic-Version',
  'Mcp-Method',
  'Mcp-Name',
  'Mcp-Protocol-Version',
].join(', ');

const exposedHeaders = [
  ...cors.exposedHeaders,
  'X-Request-Id',
  'X-Rate-Limit-Limit',
  'X-Rate-Limit-Remaining',
  'X-Rate-Limit-Reset',
  'Retry-After',
  'Idempotency-Replay',
].join(', ');

/** Gives a function that sets the security headers, and the CORS headers for a listed origin. */
export function browserHeaders({ corsOrigins, publicUrl, tls }: Config['server']) {
  const always = Object.entries(securityHeaders);
  if (publicUrl ? publicUrl.startsWith('https:') : tls)
    always.push(['strict-transport-security', 'max-age=31536000']);
  if (corsOrigins.length > 0) always.push(['vary', 'Origin']);

  return ({ method, headers: { origin } }: IncomingMessage, response: ServerResponse): void => {
    for (const [name, value] of always) response.setHeader(name, value);
    const allowed = origin && corsOrigins.find((listed) => listed === origin || listed === '*');
    if (!allowed) return;
    response.setHeader('access-control-allow-origin', allowed);
    if (method === 'OPTIONS') {
      response.setHeader('access-control-allow-methods', cors.allowedMethods.join(', '));
      response.setHeader('access-control-allow-headers', allowedHeaders);
      response.setHeader('access-control-max-age', '7200');
    } else {
      response.setHeader('access-control-expose-headers', exposedHeaders);
    }
  };
}
