import { create, type DescField, ScalarType } from '@bufbuild/protobuf';
import {
  type CreateIdentityProviderRequest,
  CreateIdentityProviderRequestSchema,
  ProviderSettingsSchema,
  ProviderType,
  ProviderTypeSchema,
} from '../../../gen/mandate/identity/v1/provider_pb.js';
import { listOf, oneOf, onOrOff, text } from '../../platform/config/parsers.js';
import type { ProviderVariables } from '../../platform/config/sign-in.js';
import type { Transaction } from '../../platform/database/database.js';
import { ApiError, invalidField, messageOf, StartError } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { compileBounds } from '../../rpc/bounds.js';
import type { Announce } from '../../rpc/call.js';
import type { Identity } from '../identity.js';
import { selectFirstSystemAdmin } from '../users/queries.js';
import { draftOf, lockProvidersOf, store } from './manage.js';
import { sealSecret } from './provider.js';
import { disableUnlisted, selectProvider } from './queries.js';

/** What a provider of one of these names need not be told. */
const presets: Record<string, Record<string, string>> = {
  google: { display_name: 'Google', issuer: 'https://accounts.google.com' },
  github: {
    type: 'oauth2',
    display_name: 'GitHub',
    scopes: 'read:user,user:email',
    authorization_url: 'https://github.com/login/oauth/authorize',
    token_url: 'https://github.com/login/oauth/access_token',
    userinfo_url: 'https://api.github.com/user',
    emails_url: 'https://api.github.com/user/emails',
  },
  microsoft: { display_name: 'Microsoft', email_verified_claim: 'xms_edov' },
};

/** Brings the system's providers into line with the environment, but for those that an admin has edited. */
export function applyEnvironment(identity: Identity): Promise<void> {
  const { config, announcements } = identity;
  const { providers } = config.signIn;
  return announcements.transact(async (trx, announce) => {
    await lockProvidersOf(trx, null);
    for (const id of await disableUnlisted(
      trx,
      providers.map(({ name }) => name),
    ))
      announce(`provider/${id}`);
    for (const variables of providers) {
      await apply(identity, trx, announce, variables).catch((error) => {
        throw error instanceof ApiError ? new StartError(inTermsOf(variables, error)) : error;
      });
    }
  });
}

async function apply(
  identity: Identity,
  trx: Transaction,
  announce: Announce,
  { name, values }: ProviderVariables,
) {
  const before = await selectProvider(trx, name);
  if (before && !before.from_environment)
    return identity.log.info(
      { provider: name },
      'An admin has edited this provider, so its variables are ignored',
    );
  // A preset is for the real thing, not for a provider of another type that shares its name.
  const preset = Object.hasOwn(presets, name) && !values.has('type') ? presets[name] : {};
  const fields = { ...preset, ...Object.fromEntries(values) };
  if (fields.home_organization_id?.toLowerCase() === 'default')
    fields.home_organization_id = String((await selectFirstSystemAdmin(trx))?.organization_id);
  const { draft, secret } = draftOf(identity, null, toRequest(name, fields));
  const id = before?.id ?? newId();
  const sealed_secret = sealSecret(identity.keyring, id, secret);
  await store(trx, announce, { ...draft, id, sealed_secret, enabled: true, from_environment: true });
}

function toRequest(name: string, fields: Record<string, string>): CreateIdentityProviderRequest {
  const { type = 'oidc', secret, client_secret, ...rest } = fields;
  const settings = create(ProviderSettingsSchema);
  for (const [key, value] of Object.entries(rest)) {
    const field = ProviderSettingsSchema.fields.find((candidate) => candidate.name === key);
    if (!field) throw invalidField(key, 'is not a setting of a provider.');
    Reflect.set(settings, field.localName, parseAs(key, parserFor(field), value));
  }
  const types = ProviderTypeSchema.values.slice(1).map(({ localName }) => localName.toLowerCase());
  const typeName = parseAs('type', oneOf(...types), type).toUpperCase() as keyof typeof ProviderType;
  const request = create(CreateIdentityProviderRequestSchema, {
    name,
    type: ProviderType[typeName],
    settings,
    secret: client_secret ?? secret,
  });
  compileBounds(CreateIdentityProviderRequestSchema)(request);
  return request;
}

function parserFor(field: DescField): (value: string) => unknown {
  if (field.fieldKind === 'list') return listOf(text);
  return field.scalar === ScalarType.BOOL ? onOrOff : text;
}

function parseAs<T>(field: string, parse: (value: string) => T, value: string): T {
  try {
    return parse(value);
  } catch (error) {
    throw invalidField(field, messageOf(error));
  }
}

/** Names variables where the API would name fields. */
function inTermsOf({ name, prefix }: ProviderVariables, { message, details }: ApiError): string {
  const problems = details.violations?.map(
    ({ field, problem }) => `${prefix}${field.replace(/^settings\.|\[\d+\]$/g, '').toUpperCase()} ${problem}`,
  );
  return `The provider ${name} cannot be set up: ${problems?.join(' ') ?? message}`;
}
