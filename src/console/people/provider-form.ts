import { ProviderType } from '../../../gen/mandate/identity/v1/provider_pb.js';
import { roles } from '../api/catalogues.js';
import type { Part } from '../forms/fields.js';

const { OIDC, OAUTH2, JWT_ISSUER, GATEWAY_LOGIN, DAUTH } = ProviderType;

export const types = new Map([
  [OIDC, 'OpenID Connect'],
  [OAUTH2, 'OAuth 2'],
  [JWT_ISSUER, 'An issuer of JWTs'],
  [GATEWAY_LOGIN, 'GatewayLogin'],
  [DAUTH, 'DAuth'],
]);

/** The server refuses a field that a type has no use for. */
export function fieldsOf(type: ProviderType, hasSecret = false): Part<'secret' | `settings.${string}`>[] {
  const is = (...some: ProviderType[]) => some.includes(type);
  const [hasButton, isGateway] = [is(OIDC, OAUTH2), is(GATEWAY_LOGIN, DAUTH)];
  const placeholder = hasSecret ? 'Unchanged' : undefined;
  return [
    hasButton && { name: 'settings.displayName', label: 'Text of its button' },
    is(OIDC, JWT_ISSUER) && { name: 'settings.issuer', placeholder: 'https://', required: true },
    ...(is(OAUTH2)
      ? (['authorizationUrl', 'tokenUrl', 'userinfoUrl', 'emailsUrl'] as const).map((name) => ({
          name: `settings.${name}` as const,
          required: name !== 'emailsUrl',
          half: true,
        }))
      : []),
    hasButton && { name: 'settings.clientId', required: true, half: true },
    hasButton && { name: 'secret', label: 'Client secret', placeholder, half: true },
    is(JWT_ISSUER) && { name: 'settings.audience', required: true },
    is(GATEWAY_LOGIN) && {
      name: 'secret',
      label: 'Shared secret',
      hint: '32 characters or more.',
      placeholder,
    },
    is(DAUTH) && {
      name: 'settings.publicKey',
      as: 'code',
      hint: 'An RSA public key or certificate, as PEM.',
      required: true,
    },
    isGateway && {
      name: 'settings.allowedAddresses',
      label: 'The addresses that it calls from',
      required: true,
    },
    { name: 'settings.defaultRoles', label: 'Roles of a new user', from: roles, placeholder: 'member' },
    !isGateway && {
      heading: 'Claims and scopes',
      folded: true,
      parts: [
        hasButton && { name: 'settings.scopes' },
        hasButton && { name: 'settings.useBasicAuth', label: 'Send the secret by HTTP Basic' },
        is(JWT_ISSUER) && {
          name: 'settings.jwksUrl',
          label: 'Address of its keys',
          placeholder: 'Found by discovery',
          half: true,
        },
        is(JWT_ISSUER) && { name: 'settings.organizationClaim', half: true },
        { name: 'settings.allowedDomains', label: 'Only addresses in these domains' },
        { name: 'settings.groupsClaim', placeholder: 'groups', half: true },
        { name: 'settings.adminGroups', label: 'Groups whose members are admins', half: true },
        { name: 'settings.rolesClaim', half: true },
        { name: 'settings.emailVerifiedClaim', placeholder: 'email_verified', half: true },
        { name: 'settings.syncGroups', label: 'Apply the claims at every sign-in' },
      ],
    },
  ];
}
