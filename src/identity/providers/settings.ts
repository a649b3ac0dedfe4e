import { createPublicKey } from 'node:crypto';
import { clone, isFieldSet } from '@bufbuild/protobuf';
import {
  type ProviderSettings,
  ProviderSettingsSchema,
  ProviderType,
} from '../../../gen/mandate/identity/v1/provider_pb.js';
import { addressRange } from '../../platform/config/parsers.js';
import { invalidField, messageOf, quote } from '../../platform/errors.js';
import type { Outbound } from '../../platform/outbound/outbound.js';
import { normalizeDomain } from '../accounts/names.js';
import { type Draft, isGateway, type Kind } from './provider.js';

const browser = ['display_name', 'scopes', 'use_basic_auth'];
const claims = [
  'allowed_domains',
  'email_verified_claim',
  'groups_claim',
  'admin_groups',
  'roles_claim',
  'sync_groups',
];
const everywhere = ['home_organization_id', 'default_roles'];

/** The settings of each type. Any other would do nothing, and is refused. */
const kinds: Record<Kind, { type: ProviderType; required: string[]; optional: string[] }> = {
  oidc: { type: ProviderType.OIDC, required: ['issuer', 'client_id'], optional: [...browser, ...claims] },
  oauth2: {
    type: ProviderType.OAUTH2,
    required: ['client_id', 'authorization_url', 'token_url', 'userinfo_url'],
    optional: ['emails_url', ...browser, ...claims],
  },
  jwt_issuer: {
    type: ProviderType.JWT_ISSUER,
    required: ['issuer', 'audience'],
    optional: ['jwks_url', 'organization_claim', ...claims],
  },
  gateway_login: { type: ProviderType.GATEWAY_LOGIN, required: ['allowed_addresses'], optional: [] },
  dauth: { type: ProviderType.DAUTH, required: ['allowed_addresses', 'public_key'], optional: [] },
};

const minSharedSecretLength = 32;

export function typeOf(kind: Kind): ProviderType {
  return kinds[kind].type;
}

export function kindOf(type: ProviderType): Kind {
  const kind = (Object.keys(kinds) as Kind[]).find((name) => kinds[name].type === type);
  if (kind) return kind;
  const problem = `is ${ProviderType[type]}, which Mandate does not support. Put an OIDC provider such as Keycloak in front of it.`;
  throw invalidField('type', problem, 'PROVIDER_TYPE_UNSUPPORTED');
}

/** Refuses settings that could not work, and gives them as they are stored. */
export function checkSettings(outbound: Outbound, draft: Draft, secret: string): ProviderSettings {
  const settings = trimmed(draft.settings);
  const { required, optional } = kinds[draft.type];
  const label = ProviderType[typeOf(draft.type)];
  for (const field of ProviderSettingsSchema.fields) {
    const [name, isSet] = [field.name, isFieldSet(settings, field)];
    if (!isSet && required.includes(name)) throw invalid(name, `is required for the type ${label}.`);
    if (isSet && ![...required, ...optional, ...everywhere].includes(name))
      throw invalid(name, `is not used by the type ${label}. Leave it empty.`);
    // An issuer whose keys are given is only a name.
    const isUrl = name.endsWith('_url') || (name === 'issuer' && !settings.jwksUrl);
    if (isSet && isUrl) checkUrl(outbound, name, Reflect.get(settings, field.localName));
  }
  if (draft.organization_id && settings.homeOrganizationId)
    throw invalid(
      'home_organization_id',
      "is for the system's providers. An organization's own is at home there.",
    );
  if (!draft.organization_id && isGateway(draft) && !settings.homeOrganizationId)
    throw invalid('home_organization_id', 'is required: a gateway is bound to one organization.');
  checkSecret(draft.type, secret);
  if (settings.publicKey) checkPublicKey(settings.publicKey);
  settings.scopes = settings.scopes.flatMap((scope) => scope.split(/\s+/));
  settings.defaultRoles = [...new Set(settings.defaultRoles)];
  settings.allowedDomains = settings.allowedDomains.map(normalizeDomain);
  settings.allowedAddresses = settings.allowedAddresses.map(normalizeRange);
  return settings;
}

/** What is pasted from a provider's console often brings a space or a line break along. */
function trimmed(original: ProviderSettings): ProviderSettings {
  const settings = clone(ProviderSettingsSchema, original);
  for (const { localName } of ProviderSettingsSchema.fields) {
    const value: unknown = Reflect.get(settings, localName);
    if (typeof value === 'string') Reflect.set(settings, localName, value.trim());
    if (Array.isArray(value))
      Reflect.set(settings, localName, value.map((item) => item.trim()).filter(Boolean));
  }
  return settings;
}

function checkUrl(outbound: Outbound, name: string, text: string): void {
  const url = URL.parse(text);
  if (url && outbound.isConfidential(url) && !url.username && !url.password && !url.hash) return;
  const hint =
    url?.protocol === 'http:' ? ' Plain http is for loopback, and for hosts in MANDATE_OUTBOUND_ALLOW.' : '';
  throw invalid(name, `must be an https:// address, with no password or #.${hint}`);
}

function checkSecret(kind: Kind, secret: string): void {
  if (kind === 'gateway_login' && secret.length < minSharedSecretLength)
    throw invalidField(
      'secret',
      `has ${secret.length} characters; a gateway's needs at least ${minSharedSecretLength}.`,
    );
  if (secret && (kind === 'jwt_issuer' || kind === 'dauth'))
    throw invalidField('secret', 'is not used by this type, which has public keys. Leave it empty.');
}

function checkPublicKey(pem: string): void {
  if (pem.includes('PRIVATE'))
    throw invalid('public_key', 'is a private key. Keep that at the gateway, and give its public key.');
  try {
    const { asymmetricKeyType, asymmetricKeyDetails } = createPublicKey(pem);
    if (asymmetricKeyType === 'rsa' && Number(asymmetricKeyDetails?.modulusLength) >= 2048) return;
  } catch {
    // OpenSSL's words would not help.
  }
  throw invalid('public_key', 'must be an RSA public key or certificate of 2,048 bits or more, as PEM.');
}

function normalizeRange(text: string, index: number): string {
  try {
    // A zone names an interface of one machine, and is no part of the address that a call comes from.
    return addressRange(text)
      .join('/')
      .replace(/%[^/]*/, '');
  } catch (error) {
    throw invalid(
      `allowed_addresses[${index}]`,
      messageOf(error).replace(JSON.stringify(text), () => quote(text)),
    );
  }
}

function invalid(name: string, problem: string) {
  return invalidField(`settings.${name}`, problem);
}
