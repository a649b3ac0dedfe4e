import {
  IdentityProviderSchema,
  IdentityProviderService,
  ProviderSettingsSchema,
  type TestIdentityProviderRequest,
  UpdateIdentityProviderRequestSchema,
} from '../../../gen/mandate/identity/v1/provider_pb.js';
import { invalidField } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { isSystemAdmin, listScope } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { nestedChangesOf } from '../../rpc/update-mask.js';
import type { Identity } from '../identity.js';
import { testPasswordLogin, testProvider } from './checks.js';
import { changeProvider, createProvider, draftOf, getProvider, ownerFor, removeProvider } from './manage.js';
import { isForBrowsers, openSecret, type Provider, redirectUriOf } from './provider.js';
import { selectProviders } from './queries.js';
import { typeOf } from './settings.js';

export function providerEndpoints(identity: Identity): Endpoint[] {
  const { db, site, keyring, methods } = identity;
  const toProvider = (provider: Provider) => ({
    id: provider.id,
    organizationId: provider.organization_id ?? '',
    name: provider.name,
    type: typeOf(provider.type),
    disabled: !provider.enabled,
    settings: provider.settings,
    secretSet: provider.sealed_secret !== null,
    redirectUri: isForBrowsers(provider) ? redirectUriOf(site, provider) : '',
    fromEnvironment: provider.from_environment,
    createTime: toTimestamp(provider.created_at),
  });

  async function test({ id, draft: request }: TestIdentityProviderRequest, call: Call) {
    if (Boolean(id) === Boolean(request)) throw invalidField('id', 'or draft is required, and not both.');
    if (request) {
      const { draft, secret } = draftOf(identity, ownerFor(call, request), request);
      return testProvider(identity, draft, secret, `${site.url}/auth/callback/${draft.name}`);
    }
    const provider = await getProvider(db, call.caller, id);
    return testProvider(identity, provider, openSecret(keyring, provider), redirectUriOf(site, provider));
  }

  return implement(IdentityProviderService, {
    async createIdentityProvider(request, call) {
      return { identityProvider: toProvider(await createProvider(identity, call, request)) };
    },
    async getIdentityProvider({ id }, { caller }) {
      return { identityProvider: toProvider(await getProvider(db, caller, id)) };
    },
    async listIdentityProviders(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: IdentityProviderSchema,
        select: (page) => selectProviders(db, listScope(call.caller), isSystemAdmin(call.caller), page),
        toItem: toProvider,
      });
      return { identityProviders: items, nextPageToken };
    },
    async updateIdentityProvider(request, call) {
      const { outer, inner } = nestedChangesOf(
        UpdateIdentityProviderRequestSchema,
        request,
        ProviderSettingsSchema,
      );
      const changes = { secret: outer.secret, disabled: outer.disabled, settings: inner };
      return { identityProvider: toProvider(await changeProvider(identity, call, request.id, changes)) };
    },
    async deleteIdentityProvider({ id }, call) {
      await removeProvider(call, id);
      return {};
    },
    testIdentityProvider: test,
    testPasswordLogin: () => testPasswordLogin(identity),
    async setSignInMethod({ method, enabled }, call) {
      await methods.set(call, method, enabled);
      return {};
    },
  });
}
