import type { JsonObject } from '@bufbuild/protobuf';
import type { UpdateModelConfigRequest } from '../../../gen/mandate/models/v1/model_config_pb.js';
import { eventOf } from '../../audit/index.js';
import type { Transaction } from '../../platform/database/database.js';
import { ApiError, invalidField, notFound } from '../../platform/errors.js';
import { requirePermission } from '../../rpc/authorization/authorize.js';
import type { Call, Change } from '../../rpc/call.js';
import {
  addCredential,
  changeCredential,
  describeChanges,
  describeCredential,
  lockCredential,
  removeCredential,
  toResource,
  type Writing,
} from '../../vault/index.js';
import type { Models } from '../models.js';
import type { Provider } from '../providers/catalogue.js';
import type { ConfigRow } from '../setup.js';
import { selectAllConfigs } from './queries.js';

export type Changing = Writing & { readonly call: Call };
type KeyChanges = Partial<Pick<UpdateModelConfigRequest, 'apiKey' | 'baseUrl' | 'options' | 'credentialId'>>;
type KeyColumns = Pick<ConfigRow, 'credential_id' | 'owns_credential'>;

/** Gives a credential of the organization's that the caller may see, and keeps it from being deleted meanwhile. */
export async function requireCredential(
  trx: Transaction,
  call: Call,
  id: string,
  provider: Provider | undefined,
) {
  const credential = await lockCredential(trx, call.caller, id);
  if (!credential.organization_id) throw notFound('credential', id);
  requirePermission(call, 'credentials:read', 'use a credential of the vault', toResource(credential));
  if (provider && (credential.type !== provider.credentialType || credential.type_id))
    throw invalidField(
      'credential_id',
      `is of the type ${credential.type}, and ${provider.name} needs ${provider.credentialType}.`,
    );
  return credential;
}

export async function storeKey(
  models: Models,
  writing: Changing,
  { id, credential_id, owns_credential }: KeyColumns & { id: string },
  provider: Provider,
  { apiKey, baseUrl, options, credentialId }: KeyChanges,
): Promise<KeyColumns> {
  const given = Object.entries({ api_key: apiKey, base_url: baseUrl }).filter(
    ([, value]) => value !== undefined,
  );
  const data = { ...options, ...Object.fromEntries(given) } as JsonObject;
  if (Object.keys(data).length === 0) {
    if (credentialId === undefined || credentialId === credential_id) {
      if (!credential_id && provider.name === 'openai_compatible')
        throw invalidField('base_url', 'is required for openai_compatible.');
      return { credential_id, owns_credential };
    }
    if (credentialId) await requireCredential(writing.trx, writing.call, credentialId, provider);
    return { credential_id: credentialId || null, owns_credential: false };
  }
  if (credentialId)
    throw invalidField(
      'credential_id',
      'stands in place of api_key, base_url and options. Give it, or those.',
    );
  if (credential_id && owns_credential) {
    const changed = await changeCredential(models, writing, credential_id, { data }).catch(nameOwnField);
    await audit(writing, describeChanges(changed));
    return { credential_id, owns_credential };
  }
  if (
    !['api_key', 'aws_secret_access_key'].some((field) => data[field]) &&
    provider.name !== 'openai_compatible'
  )
    throw invalidField(
      'api_key',
      'is required with base_url or options: a key that is looked up goes only to its own address. For a server that needs no key, the provider is openai_compatible.',
    );
  const settings = {
    name: `${provider.name} for the model config ${id}`,
    type: provider.credentialType,
    data,
  };
  const added = await addCredential(models, writing, writing.caller.organizationId, settings).catch(
    nameOwnField,
  );
  await audit(writing, describeCredential(added));
  return { credential_id: added.id, owns_credential: true };
}

/** For `.catch`: the vault speaks of `data`, which a config's request does not have. */
function nameOwnField(error: unknown): never {
  const [violation] = (error instanceof ApiError && error.details.violations) || [];
  if (!violation || !/^data\b/.test(violation.field)) throw error;
  throw invalidField(
    violation.field.replace(/^data\.(?=api_key$|base_url$)/, '').replace(/^data/, 'options'),
    violation.problem,
  );
}

/** Unless another config has come to use it too. */
export async function dropOwnKey(
  writing: Changing,
  { organization_id, credential_id, owns_credential }: ConfigRow,
): Promise<void> {
  if (!credential_id || !owns_credential) return;
  const others = await selectAllConfigs(writing.trx, organization_id);
  if (!others.some((other) => other.credential_id === credential_id))
    await audit(writing, describeCredential(await removeCredential(writing, credential_id)));
}

/** So that the credential's own trail is whole. */
async function audit({ trx, call }: Changing, change: Change): Promise<void> {
  await eventOf(trx, call, change).execute();
}
