import {
  ModelConfigSchema,
  ModelConfigService,
  UpdateModelConfigRequestSchema,
} from '../../../gen/mandate/models/v1/model_config_pb.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import type { Models } from '../models.js';
import { changeConfig, createConfig, getConfig, removeConfig } from './configs.js';
import { type ShownConfig, selectConfigs } from './queries.js';

export function configEndpoints(models: Models): Endpoint[] {
  return implement(ModelConfigService, {
    async createModelConfig(request, call) {
      return { modelConfig: toConfig(await createConfig(models, call, request)) };
    },
    async getModelConfig({ id }, { caller }) {
      return { modelConfig: toConfig(await getConfig(models.db, caller.organizationId, id)) };
    },
    async listModelConfigs(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: ModelConfigSchema,
        select: (page) => selectConfigs(models.db, call.caller.organizationId, page),
        toItem: toConfig,
      });
      return { modelConfigs: items, nextPageToken };
    },
    async updateModelConfig(request, call) {
      const changes = changesOf(UpdateModelConfigRequestSchema, request);
      return { modelConfig: toConfig(await changeConfig(models, call, request.id, changes)) };
    },
    deleteModelConfig: ({ id }, call) => removeConfig(call, id).then(() => ({})),
  });
}

function toConfig(row: ShownConfig) {
  const { base_url = '', ...options } = Object(row.shown_data);
  return {
    id: row.id,
    name: row.name,
    provider: row.provider,
    credentialId: row.credential_id ?? '',
    baseUrl: String(base_url),
    options,
    defaultModel: row.default_model,
    fallbackModel: row.fallback_model,
    timeoutSeconds: row.timeout_seconds,
    isDefault: row.is_default,
    disabled: row.disabled,
    createTime: toTimestamp(row.created_at),
  };
}
