import type { JsonObject } from '@bufbuild/protobuf';
import type {
  CreateModelConfigRequest,
  UpdateModelConfigRequest,
} from '../../../gen/mandate/models/v1/model_config_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Database } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { lockName } from '../../platform/database/locks.js';
import { ApiError, invalidField, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { requireText } from '../../rpc/update-mask.js';
import {
  addCredential,
  changeCredential,
  lockCredential,
  removeCredential,
  type Writing,
} from '../../vault/index.js';
import type { Models } from '../models.js';
import { getProvider, type Provider } from '../providers/catalogue.js';
import { type ConfigRow, setupTopic } from '../setup.js';
import {
  clearDefault,
  deleteConfig,
  insertConfig,
  type ShownConfig,
  selectConfig,
  selectConfigs,
  updateConfig,
} from './queries.js';

const maxConfigs = 200;

type Changes = Partial<Omit<UpdateModelConfigRequest, 'id'>>;
type KeyColumns = Pick<ConfigRow, 'credential_id' | 'owns_credential'>;

export function createConfig(
  models: Models,
  call: Call,
  request: CreateModelConfigRequest,
): Promise<ShownConfig> {
  const [id, provider, { name, apiKey, baseUrl, options, credentialId }] = [
    newId(),
    getProvider(request.provider),
    request,
  ];
  const { organizationId } = call.caller;
  return change(call, id, async (writing) => {
    const { trx } = writing;
    const given = {
      apiKey: apiKey || undefined,
      baseUrl: baseUrl || undefined,
      options,
      credentialId: credentialId || undefined,
    };
    if (request.isDefault) await clearDefault(trx, organizationId);
    await insertConfig(trx, {
      id,
      organization_id: organizationId,
      name,
      provider: provider.name,
      ...(await storeKey(
        models,
        writing,
        { id, credential_id: null, owns_credential: false },
        provider,
        given,
      )),
      default_model: request.defaultModel,
      fallback_model: request.fallbackModel,
      timeout_seconds: request.timeoutSeconds,
      is_default: request.isDefault,
    }).catch(refuseDuplicate(name));
    await requireWithinCap(trx, 'model_configs', organizationId, maxConfigs);
    return getConfig(trx, organizationId, id);
  });
}

export async function getConfig(db: Database, organizationId: string, id: string): Promise<ShownConfig> {
  const config = await selectConfig(db, organizationId, id);
  if (!config) throw notFound('model_config', id);
  return config;
}

export function changeConfig(models: Models, call: Call, id: string, changes: Changes): Promise<ShownConfig> {
  requireText('name', changes.name);
  requireText('default_model', changes.defaultModel);
  const { organizationId } = call.caller;
  return change(call, id, async (writing) => {
    const { trx } = writing;
    const before = await getConfig(trx, organizationId, id);
    const provider = getProvider(changes.provider ?? before.provider);
    const kept =
      provider.name === before.provider ? before : { id, credential_id: null, owns_credential: false };
    const key = await storeKey(models, writing, kept, provider, changes);
    if (changes.isDefault) await clearDefault(trx, organizationId);
    await updateConfig(trx, before, {
      ...key,
      name: changes.name,
      provider: provider.name,
      default_model: changes.defaultModel,
      fallback_model: changes.fallbackModel,
      timeout_seconds: changes.timeoutSeconds,
      is_default: changes.isDefault,
      disabled: changes.disabled,
    }).catch(refuseDuplicate(changes.name ?? ''));
    if (key.credential_id !== before.credential_id) await dropOwnKey(writing, before);
    return getConfig(trx, organizationId, id);
  });
}

export function removeConfig(call: Call, id: string): Promise<ShownConfig> {
  const inUse = () =>
    new ApiError(
      'MODEL_CONFIG_IN_USE',
      'The settings of a purpose name this config. Change those first, or disable it.',
    );
  return change(call, id, async (writing) => {
    const config = await getConfig(writing.trx, call.caller.organizationId, id);
    await deleteConfig(writing.trx, config).catch(onViolation({ model_settings_config_exists: inUse }));
    await dropOwnKey(writing, config);
    return config;
  });
}

/** Gives a credential of the organization's, and keeps it from being deleted meanwhile. */
export async function requireCredential(
  { trx, caller }: Writing,
  id: string,
  provider: Provider | undefined,
) {
  const credential = await lockCredential(trx, caller, id);
  if (!credential.organization_id) throw notFound('credential', id);
  if (provider && (credential.type !== provider.credentialType || credential.type_id))
    throw invalidField(
      'credential_id',
      `is of the type ${credential.type}, and ${provider.name} needs ${provider.credentialType}.`,
    );
  return credential;
}

/** An organization's configs change one at a time. */
function change(
  call: Call,
  id: string,
  work: (writing: Writing) => Promise<ShownConfig>,
): Promise<ShownConfig> {
  const { caller } = call;
  const describe = ({ organization_id, created_at, shown_data, ...details }: ShownConfig) => ({
    resource: `model_config/${id}`,
    details: { ...details, credential: shown_data as JsonObject | null },
  });
  return call.commit(describe, async (trx, announce) => {
    await lockName(trx, `model_configs of ${caller.organizationId}`);
    announce(setupTopic(caller.organizationId));
    return work({ trx, announce, caller });
  });
}

async function storeKey(
  models: Models,
  writing: Writing,
  { id, credential_id, owns_credential }: KeyColumns & { id: string },
  provider: Provider,
  { apiKey, baseUrl, options, credentialId }: Changes,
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
    if (credentialId) await requireCredential(writing, credentialId, provider);
    return { credential_id: credentialId || null, owns_credential: false };
  }
  if (credentialId)
    throw invalidField(
      'credential_id',
      'stands in place of api_key, base_url and options. Give it, or those.',
    );
  if (credential_id && owns_credential) {
    await changeCredential(models, writing, credential_id, { data });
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
  return {
    credential_id: (await addCredential(models, writing, writing.caller.organizationId, settings)).id,
    owns_credential: true,
  };
}

/** Unless another config has come to use it too. */
async function dropOwnKey(
  writing: Writing,
  { organization_id, credential_id, owns_credential }: ConfigRow,
): Promise<void> {
  if (!credential_id || !owns_credential) return;
  const others = await selectConfigs(writing.trx, organization_id, { pageSize: maxConfigs, pageToken: '' });
  if (!others.some((other) => other.credential_id === credential_id))
    await removeCredential(writing, credential_id);
}

function refuseDuplicate(name: string) {
  return onViolation({
    model_configs_name_unique: () =>
      new ApiError('ALREADY_EXISTS', `There is a model config named ${quote(name)} already.`),
  });
}
