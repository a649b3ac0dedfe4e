import type { Selectable } from 'kysely';
import type { IdentityProviders } from '../../../gen/database.js';
import type { ProviderSettings } from '../../../gen/mandate/identity/v1/provider_pb.js';
import { ApiError } from '../../platform/errors.js';
import type { Keyring } from '../../platform/secrets/keyring.js';
import type { Site } from '../../platform/site.js';

export type Kind = 'oidc' | 'oauth2' | 'jwt_issuer' | 'gateway_login' | 'dauth';

/** Someone who may vouch for a person. */
export interface Provider
  extends Omit<Selectable<IdentityProviders>, 'sealing_key_id' | 'type' | 'settings'> {
  readonly type: Kind;
  readonly settings: ProviderSettings;
}

/** As much of a provider as it takes to talk to it. One that is only being tested has no more. */
export type Draft = Pick<Provider, 'organization_id' | 'name' | 'type' | 'settings'>;

export function isForBrowsers({ type }: Draft): boolean {
  return type === 'oidc' || type === 'oauth2';
}

export function isGateway({ type }: Draft): boolean {
  return type === 'gateway_login' || type === 'dauth';
}

/** Whether those whom it vouches for are confined to one organization. */
export function confines(provider: Draft): boolean {
  return provider.organization_id !== null || isGateway(provider);
}

/** The last segment of its callback address. A name can be known before the provider is made; an id is no other tenant's. */
export function callbackKeyOf(provider: Provider): string {
  return provider.organization_id ? provider.id : provider.name;
}

/** Each has its own, or one provider could pass a browser on to another and be handed that one's code. */
export function redirectUriOf(site: Site, provider: Provider): string {
  return `${site.url}/auth/callback/${callbackKeyOf(provider)}`;
}

export function sealSecret(keyring: Keyring, id: string, secret: string): string | null {
  return secret ? keyring.seal(secret, `provider/${id}`) : null;
}

export function openSecret(keyring: Keyring, { id, sealed_secret }: Provider): string {
  return sealed_secret ? keyring.open(sealed_secret, `provider/${id}`) : '';
}

export function requireEnabled({ enabled, name }: Provider): void {
  if (!enabled)
    throw new ApiError('PROVIDER_DISABLED', `The provider ${name} is switched off. Sign in another way.`);
}
