import { create } from '@bufbuild/protobuf';
import {
  type CreateIdentityProviderRequest,
  type ProviderSettings,
  ProviderSettingsSchema,
} from '../../../gen/mandate/identity/v1/provider_pb.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { lockName } from '../../platform/database/locks.js';
import { ApiError, invalidField, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { requirePermission } from '../../rpc/authorization/authorize.js';
import type { Announce, Call } from '../../rpc/call.js';
import { type Caller, isSystemAdmin } from '../../rpc/caller.js';
import type { Identity } from '../identity.js';
import { selectOrganization } from '../organizations/queries.js';
import { requireRoles } from '../roles/handing-out.js';
import { checkRoles } from '../roles/lookup.js';
import { type Draft, openSecret, type Provider, sealSecret } from './provider.js';
import { countProviders, deleteProvider, saveProvider, selectProvider, settingsJson } from './queries.js';
import { checkSettings, kindOf } from './settings.js';

const maxProviders = 50;

export interface ProviderChanges {
  readonly settings: Partial<ProviderSettings>;
  readonly secret?: string;
  readonly disabled?: boolean;
}

/** A provider as a request describes it, checked. */
export function draftOf(
  { outbound }: Identity,
  organizationId: string | null,
  request: CreateIdentityProviderRequest,
) {
  const secret = request.secret.trim();
  const draft: Draft = {
    organization_id: organizationId,
    name: request.name,
    type: kindOf(request.type),
    settings: request.settings ?? create(ProviderSettingsSchema),
  };
  return { draft: { ...draft, settings: checkSettings(outbound, draft, secret) }, secret };
}

export function ownerFor(call: Call, { system }: CreateIdentityProviderRequest): string | null {
  if (system) requirePermission(call, 'system:manage', "make a provider the system's");
  return system ? null : call.caller.organizationId;
}

export function createProvider(
  identity: Identity,
  call: Call,
  request: CreateIdentityProviderRequest,
): Promise<Provider> {
  const id = newId();
  const { draft, secret } = draftOf(identity, ownerFor(call, request), request);
  const sealed_secret = sealSecret(identity.keyring, id, secret);
  return call.commit(describe, async (trx, announce) => {
    await requireAdmin(trx, call.caller);
    await lockProvidersOf(trx, draft.organization_id);
    if ((await countProviders(trx, draft.organization_id)) >= maxProviders)
      throw new ApiError(
        'CAP_REACHED',
        `There are ${maxProviders} providers, which is the limit. Delete one.`,
      );
    return store(trx, announce, {
      ...draft,
      id,
      sealed_secret,
      enabled: !request.disabled,
      from_environment: false,
    });
  });
}

export async function getProvider(db: Database, caller: Caller, id: string): Promise<Provider> {
  const provider = await selectProvider(db, id);
  const isVisible = provider?.organization_id
    ? provider.organization_id === caller.organizationId
    : isSystemAdmin(caller);
  if (!provider || !isVisible) throw notFound('provider', id);
  return provider;
}

export function changeProvider(
  { keyring, outbound }: Identity,
  call: Call,
  id: string,
  changes: ProviderChanges,
) {
  return call.commit(
    (provider: Provider) => describe(provider, changes.secret !== undefined),
    async (trx, announce) => {
      const before = await lockProvider(trx, call.caller, id);
      const isOnlySwitchedOff =
        changes.disabled && changes.secret === undefined && Object.keys(changes.settings).length === 0;
      if (!isOnlySwitchedOff) await requireAdmin(trx, call.caller);
      const secret = changes.secret?.trim() ?? openSecret(keyring, before);
      const settings = checkSettings(
        outbound,
        { ...before, settings: { ...before.settings, ...changes.settings } },
        secret,
      );
      const isRedirected =
        settings.issuer !== before.settings.issuer || settings.tokenUrl !== before.settings.tokenUrl;
      if (isRedirected && secret && changes.secret === undefined)
        throw invalidField('secret', 'must be given again, since it would now be sent to another address.');
      const enabled = changes.disabled === undefined ? before.enabled : !changes.disabled;
      const sealed_secret = sealSecret(keyring, id, secret);
      return store(trx, announce, { ...before, settings, enabled, sealed_secret, from_environment: false });
    },
  );
}

export function removeProvider(call: Call, id: string): Promise<void> {
  const resource = `provider/${id}`;
  return call.commit({ resource }, async (trx, announce) => {
    await deleteProvider(trx, await lockProvider(trx, call.caller, id));
    announce(resource);
  });
}

/** Every change to an owner's providers takes this first. */
export function lockProvidersOf(trx: Transaction, organizationId: string | null): Promise<void> {
  return lockName(trx, `providers of ${organizationId ?? 'the system'}`);
}

export async function store(
  trx: Transaction,
  announce: Announce,
  provider: Omit<Provider, 'created_at'>,
): Promise<Provider> {
  const { homeOrganizationId } = provider.settings;
  if (homeOrganizationId && !(await selectOrganization(trx, homeOrganizationId)))
    throw notFound('organization', homeOrganizationId);
  const home = provider.organization_id ?? (homeOrganizationId || null);
  await checkRoles(trx, home, provider.settings.defaultRoles, 'settings.default_roles');
  announce(`provider/${provider.id}`);
  return saveProvider(trx, provider).catch(
    onViolation({
      identity_providers_name_unique: () =>
        new ApiError('ALREADY_EXISTS', `There is a provider named ${quote(provider.name)} already.`),
      identity_providers_issuer_unique: () =>
        new ApiError(
          'ALREADY_EXISTS',
          'Another provider has this issuer and audience. Choose an audience of your own.',
        ),
    }),
  );
}

function describe({ id, name, type, enabled, settings, organization_id }: Provider, isSecretChanged = false) {
  const details = { name, type, enabled, system: !organization_id, settings: settingsJson(settings) };
  return { resource: `provider/${id}`, details: { ...details, secret_changed: isSecretChanged } };
}

/** A provider's word signs members in and gives them roles, so whoever sets one up could be any of them. */
async function requireAdmin(trx: Transaction, caller: Caller): Promise<void> {
  await requireRoles(trx, caller, ['admin'], 'set up a provider, which can sign in anyone');
}

async function lockProvider(trx: Transaction, caller: Caller, id: string): Promise<Provider> {
  await lockProvidersOf(trx, (await getProvider(trx, caller, id)).organization_id);
  return getProvider(trx, caller, id);
}
