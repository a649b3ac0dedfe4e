import { ApiError, quote } from '../../platform/errors.js';
import { isUuid } from '../../platform/ids.js';
import { allOrganizations } from '../../rpc/caller.js';
import type { RequestHeaders } from '../../rpc/exchange.js';

export type Scheme = 'api_key' | 'bearer' | 'cookie' | 'direct_login' | 'gateway_login' | 'dauth';

/** A credential as it came, not yet checked. */
export interface Presented {
  readonly scheme: Scheme;
  readonly secret: string;
}

/** A proxy may use `authorization` for a login of its own, so the headers that are ours alone come first. */
export function readPresented(headers: RequestHeaders): Presented | undefined {
  const key = headers.header('x-api-key');
  if (key) return { scheme: 'api_key', secret: key };
  const authorization = headers.header('authorization');
  if (authorization && /^bearer \s*\S/i.test(authorization))
    return { scheme: 'bearer', secret: authorization.slice('bearer '.length).trim() };
  const dauth = headers.header('dauth');
  if (dauth) return { scheme: 'dauth', secret: dauth.replace(/^"(.*)"$/, '$1') };
  const direct = readParameters(headers, 'directlogin');
  if (direct) return { scheme: 'direct_login', secret: direct.get('token') ?? '' };
  const gateway = readParameters(headers, 'gatewaylogin');
  if (gateway) return { scheme: 'gateway_login', secret: gateway.get('token') ?? '' };
  if (!authorization) return undefined;
  throw new ApiError(
    'CREDENTIAL_INVALID',
    'The authorization header must be "Bearer <API key or access token>".',
  );
}

/**
 * The `name=value` list of a scheme, from a header of that name or from `authorization`. A value may be in
 * double quotes, with `\"` and `\\`. Without them it runs to the next `, name=`, so a comma needs none.
 */
export function readParameters(headers: RequestHeaders, scheme: string): Map<string, string> | undefined {
  const [, name, rest = ''] = /^(\w+)(?:\s(.*))?$/s.exec(headers.header('authorization') ?? '') ?? [];
  const list = headers.header(scheme) ?? (name?.toLowerCase() === scheme ? rest : undefined);
  if (list === undefined) return undefined;
  const parameters = new Map<string, string>();
  const parameter = /[\s,]*(\w+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"(?=\s*(?:,|$))|(.*?)(?=,\s*(?:\w+\s*=|$)|$))/gsy;
  for (const [, key = '', quoted, bare = ''] of asText(list).matchAll(parameter))
    parameters.set(key.toLowerCase(), quoted?.replace(/\\(["\\])/g, '$1') ?? bare.trim());
  return parameters;
}

export function readOrganization(headers: RequestHeaders): string | undefined {
  const named = headers.header('x-org-id') ?? headers.header('x-workspace-id');
  if (!named || named === allOrganizations || isUuid(named)) return named?.toLowerCase();
  throw new ApiError('INVALID_HEADER', `x-org-id is ${quote(named)}; it must be an organization's id.`);
}

export function readConsentId(headers: RequestHeaders): string | undefined {
  const named = headers.header('x-consent-id');
  if (!named || isUuid(named)) return named?.toLowerCase();
  throw new ApiError('CREDENTIAL_INVALID', `x-consent-id is ${quote(named)}; it must be a consent's id.`);
}

/** Node reads a header as Latin-1. curl sends UTF-8, and browsers and Python do send Latin-1. */
function asText(header: string): string {
  const decoded = Buffer.from(header, 'latin1').toString();
  return decoded.includes('\uFFFD') ? header : decoded;
}
