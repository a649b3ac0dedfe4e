import * as oauth from 'openid-client';
import { Cache } from '../../platform/announcements/cache.js';
import type { Fetch, Outbound } from '../../platform/outbound/outbound.js';
import type { Platform } from '../../platform/platform.js';
import { type Draft, openSecret, type Provider } from './provider.js';
import { blame, clockToleranceSeconds, fetchFor, providerRefused, timeoutMs } from './remote.js';
import { RemoteKeys } from './remote-keys.js';

const maxCached = 1000;
const maxAgeMs = 3_600_000;

/** What it takes to talk to one provider. */
export interface Connection {
  readonly client: oauth.Configuration;
  /** Plain OAuth 2 has none. */
  readonly keys: RemoteKeys | undefined;
  readonly fetch: Fetch;
}

/** Keeps what discovery has found, until the provider is changed or an hour has passed. */
export class Connections {
  readonly #cache: Cache<Connection & { readonly madeAt: number }>;

  constructor(private readonly platform: Platform) {
    this.#cache = new Cache(platform.announcements, maxCached);
  }

  async to(provider: Provider): Promise<Connection> {
    const { outbound, keyring } = this.platform;
    // The row was read apart from this cache, so it is the row that says whether an entry is its own.
    const version = JSON.stringify([provider.type, provider.settings, provider.sealed_secret]);
    const cached = this.#cache.get(provider.id + version);
    if (cached && Date.now() - cached.madeAt < maxAgeMs) return cached;
    return this.#cache.load(provider.id + version, async () => ({
      value: { ...(await connect(outbound, provider, openSecret(keyring, provider))), madeAt: Date.now() },
      topics: [`provider/${provider.id}`],
    }));
  }
}

export async function connect(outbound: Outbound, provider: Draft, secret: string): Promise<Connection> {
  const { type, settings } = provider;
  const fetch = fetchFor(outbound, provider);
  const clientId = settings.clientId || settings.audience;
  const metadata = { [oauth.clockTolerance]: clockToleranceSeconds };
  const authenticate = authenticationOf(provider, secret);
  const client =
    type === 'oauth2' || settings.jwksUrl
      ? new oauth.Configuration(describeServer(provider), clientId, metadata, authenticate)
      : await discover(settings.issuer, (issuer) =>
          oauth.discovery(issuer, clientId, metadata, authenticate, {
            [oauth.customFetch]: fetch,
            timeout: timeoutMs / 1000,
            execute: [oauth.allowInsecureRequests],
          }),
        ).catch(blame(provider));
  client[oauth.customFetch] =
    type === 'oauth2' ? (url, init) => fetch(url, init).then(tidyTokenReply) : fetch;
  client.timeout = timeoutMs / 1000;
  // `fetch` has the rule for plain http.
  oauth.allowInsecureRequests(client);
  if (type === 'oauth2') return { client, fetch, keys: undefined };
  const { jwks_uri } = client.serverMetadata();
  if (!jwks_uri || !URL.canParse(jwks_uri))
    throw providerRefused(provider, 'its discovery document has no jwks_uri');
  return { client, fetch, keys: new RemoteKeys(provider, jwks_uri, fetch) };
}

/** Takes the issuer with or without a slash at its end, or the address of its discovery document. */
async function discover(
  text: string,
  at: (issuer: URL) => Promise<oauth.Configuration>,
): Promise<oauth.Configuration> {
  const issuer = text.replace(/\/\.well-known\/openid-configuration\/?$/, '');
  try {
    return await at(new URL(issuer));
  } catch (error) {
    if (!(error instanceof oauth.ClientError && error.code === 'OAUTH_JSON_ATTRIBUTE_COMPARISON_FAILED'))
      throw error;
    return at(new URL(issuer.endsWith('/') ? issuer.slice(0, -1) : `${issuer}/`));
  }
}

function describeServer({ type, settings }: Draft): oauth.ServerMetadata {
  if (type !== 'oauth2') return { issuer: settings.issuer, jwks_uri: settings.jwksUrl };
  return {
    issuer: new URL(settings.userinfoUrl).origin,
    authorization_endpoint: settings.authorizationUrl,
    token_endpoint: settings.tokenUrl,
    token_endpoint_auth_methods_supported: ['client_secret_post'],
  };
}

/** GitHub sends an error with the status 200. Others add an ID token, which plain OAuth 2 has no means to check. */
async function tidyTokenReply(response: Response): Promise<Response> {
  const reply: unknown = await response
    .clone()
    .json()
    .catch(() => undefined);
  if (response.status !== 200 || typeof reply !== 'object' || !reply) return response;
  return Response.json({ ...reply, id_token: undefined }, { status: 'error' in reply ? 400 : 200 });
}

/** In the form if the provider takes that: many do not undo the encoding that Basic asks for. */
function authenticationOf({ settings }: Draft, secret: string): oauth.ClientAuth {
  if (!secret) return oauth.None();
  return (server, ...rest) => {
    const isPosted =
      !settings.useBasicAuth && server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    return (isPosted ? oauth.ClientSecretPost : oauth.ClientSecretBasic)(secret)(server, ...rest);
  };
}
