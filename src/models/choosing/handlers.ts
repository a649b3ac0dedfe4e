import {
  ModelSettingService,
  type SetModelSettingsRequest,
  type SetProviderSettingsRequest,
} from '../../../gen/mandate/models/v1/model_settings_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import { ApiError, invalidField, quote } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { requireCredential } from '../configs/keys.js';
import type { Models } from '../models.js';
import { findRates, toRates } from '../prices/rates.js';
import { getProvider, isModelCredential } from '../providers/catalogue.js';
import { loadSetup, lockSetup, ownerOf, setupTopic } from '../setup.js';
import { choose } from './choice.js';
import { splitName } from './names.js';
import { replaceOperatorGrant, replaceProviderSettings, replacePurposeSettings } from './queries.js';
import { toSettings } from './settings.js';

const maxPurposes = 100;

export function settingEndpoints(models: Models): Endpoint[] {
  return implement(ModelSettingService, {
    setModelSettings: (request, call) => setPurpose(call, request),
    setProviderSettings: (request, call) => setProvider(call, request),
    async listModelSettings(_, { caller }) {
      const setup = await models.setups.get(caller.organizationId);
      return {
        purposes: setup.purposes.map((row) => ({
          purpose: row.purpose,
          global: !row.organization_id,
          settings: toSettings(setup, row),
        })),
        providers: setup.providers.map((row) => ({
          provider: row.provider,
          global: !row.organization_id,
          credentialId: row.credential_id ?? '',
          fallbackModel: row.fallback_model,
        })),
        operatorKeysAllowed: setup.mayUseOperatorKeys,
      };
    },
    allowOperatorKeys({ allowed }, call) {
      const { organizationId } = call.caller;
      return call.commit(
        { resource: `organization/${organizationId}`, details: { allowed } },
        async (trx, announce) => {
          await replaceOperatorGrant(trx, organizationId, allowed);
          announce(setupTopic(organizationId));
          return {};
        },
      );
    },
    async resolveModel(
      { appSettings, nodeSettings, appCredentialId, ...asked },
      { caller: { organizationId } },
    ) {
      if (appCredentialId) await models.vault.find(organizationId, appCredentialId);
      const app = { settings: appSettings, nodeSettings, credentialId: appCredentialId };
      const choice = await choose(models, organizationId, asked, app);
      const { target, settings, modelLevel } = choice;
      const [fallback, rates] = [await choice.findFallback(), await findRates(choice, target, 0)];
      return {
        provider: target.provider.name,
        model: target.model,
        modelConfigId: target.config?.id,
        modelLevel,
        settings,
        fallbackModel: fallback && `${fallback.name}/${fallback.model}`,
        keyLevel: target.key.level,
        credentialId: target.key.isOwn ? target.key.credential?.id : '',
        ownKey: target.key.isOwn,
        rates: rates && toRates(rates),
      };
    },
  });
}

function setPurpose(call: Call, { purpose, settings, global }: SetModelSettingsRequest) {
  const { organizationId } = call.caller;
  const owner = ownerOf(call.caller, global);
  const {
    model = '',
    fallbackModel = '',
    temperature = null,
    maxOutputTokens = 0,
    credentialName = '',
  } = settings ?? {};
  const values = {
    model,
    fallback_model: fallbackModel,
    temperature,
    max_output_tokens: maxOutputTokens,
    credential_name: credentialName,
  };
  return call.commit(
    { resource: `model_settings/${purpose}`, details: { ...values, global } },
    async (trx, announce) => {
      await lockSetup(trx, owner);
      const { configs, purposes } = await loadSetup(trx, organizationId);
      const [start, rest] = splitName(model);
      const config = configs.find(({ name }) => owner && name === start);
      if (
        config?.disabled &&
        !purposes.some((row) => row.purpose === purpose && row.model_config_id === config.id)
      )
        throw new ApiError(
          'MODEL_CONFIG_DISABLED',
          `The model config ${quote(config.name)} is disabled. Name another.`,
        );
      const isEmpty = temperature === null && !Object.values(values).some(Boolean);
      await replacePurposeSettings(
        trx,
        owner,
        purpose,
        isEmpty ? undefined : { ...values, ...(config && { model_config_id: config.id, model: rest }) },
      );
      if (owner) await requireWithinCap(trx, 'model_settings', owner, maxPurposes);
      announce(setupTopic(owner));
      return {};
    },
  );
}

function setProvider(
  call: Call,
  { credentialId, fallbackModel, global, ...request }: SetProviderSettingsRequest,
) {
  const { caller } = call;
  const owner = ownerOf(caller, global);
  const provider = request.provider ? getProvider(request.provider) : undefined;
  if (!provider && fallbackModel) throw invalidField('provider', 'is required with fallback_model.');
  if (global && credentialId)
    throw invalidField('credential_id', "cannot be global. Add a credential of the platform's instead.");
  const values = { credential_id: credentialId || null, fallback_model: fallbackModel };
  const name = provider?.name ?? '';
  return call.commit(
    { resource: `model_settings/${name || 'any'}`, details: { ...values, global } },
    async (trx, announce) => {
      await lockSetup(trx, owner);
      if (
        credentialId &&
        !isModelCredential((await requireCredential(trx, call, credentialId, provider)).type)
      )
        throw invalidField('credential_id', "is no model provider's credential.");
      await replaceProviderSettings(trx, owner, name, credentialId || fallbackModel ? values : undefined);
      announce(setupTopic(owner));
      return {};
    },
  );
}
