import type { JsonObject } from '@bufbuild/protobuf';
import type {
  CreateModelConfigRequest,
  UpdateModelConfigRequest,
} from '../../../gen/mandate/models/v1/model_config_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Database } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { requireText } from '../../rpc/update-mask.js';
import { requireWithinPlan } from '../../settings/index.js';
import { renameInLimits } from '../access/queries.js';
import type { Models } from '../models.js';
import { getProvider } from '../providers/catalogue.js';
import { lockSetup, setupTopic } from '../setup.js';
import { type Changing, dropOwnKey, storeKey } from './keys.js';
import {
  clearDefault,
  deleteConfig,
  insertConfig,
  isFallback,
  renameFallbacks,
  type ShownConfig,
  selectAllConfigs,
  selectConfig,
  updateConfig,
} from './queries.js';

const maxConfigs = 200;

type Changes = Partial<Omit<UpdateModelConfigRequest, 'id'>>;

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
    await requireWithinPlan(
      trx,
      organizationId,
      'model_configs',
      async () => (await selectAllConfigs(trx, organizationId)).length,
    );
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
    const bringsKey = [changes.apiKey, changes.options, changes.credentialId].some(
      (given) => given !== undefined,
    );
    if (provider.name !== before.provider && before.credential_id && !bringsKey)
      throw new ApiError(
        'SECRET_NEEDED_AGAIN',
        `The config's key is for ${before.provider}. Give one for ${provider.name}, with the change.`,
      );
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
    if (changes.name) {
      await renameFallbacks(trx, before, changes.name);
      await renameInLimits(trx, before, changes.name);
    }
    if (key.credential_id !== before.credential_id) await dropOwnKey(writing, before);
    return getConfig(trx, organizationId, id);
  });
}

export function removeConfig(call: Call, id: string): Promise<ShownConfig> {
  const inUse = () =>
    new ApiError(
      'MODEL_CONFIG_IN_USE',
      'An app, an alias, a fallback or the settings of a purpose name this config. Change those first, or disable it.',
    );
  return change(call, id, async (writing) => {
    const config = await getConfig(writing.trx, call.caller.organizationId, id);
    await deleteConfig(writing.trx, config).catch(
      onViolation({
        model_settings_config_exists: inUse,
        app_models_config_exists: inUse,
        model_aliases_config_exists: inUse,
      }),
    );
    if (await isFallback(writing.trx, config)) throw inUse();
    await dropOwnKey(writing, config);
    return config;
  });
}

function change(
  call: Call,
  id: string,
  work: (writing: Changing) => Promise<ShownConfig>,
): Promise<ShownConfig> {
  const { caller } = call;
  const describe = ({ organization_id, created_at, shown_data, ...details }: ShownConfig) => ({
    resource: `model_config/${id}`,
    details: { ...details, credential: shown_data as JsonObject | null },
  });
  return call.commit(describe, async (trx, announce) => {
    await lockSetup(trx, caller.organizationId);
    announce(setupTopic(caller.organizationId));
    return work({ trx, announce, caller, call });
  });
}

function refuseDuplicate(name: string) {
  return onViolation({
    model_configs_name_unique: () =>
      new ApiError('ALREADY_EXISTS', `There is a model config named ${quote(name)} already.`),
  });
}
