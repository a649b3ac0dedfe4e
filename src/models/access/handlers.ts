import {
  ModelAccessService,
  ModelLimitSchema,
  type SetModelAliasRequest,
  type SetModelLimitRequest,
} from '../../../gen/mandate/models/v1/model_access_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, invalidField, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Announce, Call } from '../../rpc/call.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { findNamed, outletsOf } from '../choosing/names.js';
import type { Models } from '../models.js';
import { loadSetup, lockSetup, setupTopic } from '../setup.js';
import { appPrefix } from './listing.js';
import {
  deleteAlias,
  deleteLimit,
  isListedInLimit,
  type LimitRow,
  selectLimits,
  upsertAlias,
  upsertLimit,
} from './queries.js';

const maxAliases = 1000;
const maxLimits = 10_000;

export function accessEndpoints(models: Models): Endpoint[] {
  return implement(ModelAccessService, {
    setModelAlias: (request, call) => setAlias(models, call, request),
    async listModelAliases(_, { caller }) {
      const { aliases } = await models.setups.get(caller.organizationId);
      return { modelAliases: [...aliases].map(([name, model]) => ({ name, model })) };
    },
    deleteModelAlias: ({ name }, call) =>
      call.commit({ resource: `model_alias/${name}` }, async (trx, announce) => {
        const { organizationId } = await beginChange(trx, announce, call);
        if (!(await deleteAlias(trx, organizationId, name))) throw notFound('model_alias', quote(name));
        if (await isListedInLimit(trx, organizationId, name))
          throw new ApiError(
            'MODEL_ALIAS_IN_USE',
            `A key's or a group's limit lists ${quote(name)}. Change that first.`,
          );
        return {};
      }),
    setModelLimit: (request, call) => setLimit(models, call, request),
    async listModelLimits(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: ModelLimitSchema,
        select: (page) => selectLimits(models.db, call.caller.organizationId, page),
        toItem: toLimit,
        maxBatchRows: 200,
      });
      return { modelLimits: items, nextPageToken };
    },
  });
}

function setAlias({ config }: Models, call: Call, { name, model }: SetModelAliasRequest) {
  if (name.startsWith(appPrefix))
    throw invalidField('name', `cannot begin with ${appPrefix}, which names an app.`);
  return call.commit({ resource: `model_alias/${name}`, details: { model } }, async (trx, announce) => {
    const setup = await beginChange(trx, announce, call);
    const [outlet, rest = ''] =
      findNamed({ ...setup, aliases: new Map() }, outletsOf(setup, config.models), model) ?? [];
    if (!outlet)
      throw invalidField('model', `is ${quote(model)}; it must begin with the name of a model config.`);
    await upsertAlias(trx, {
      organization_id: setup.organizationId,
      name,
      model_config_id: outlet.config?.id ?? null,
      model: outlet.config ? rest : model,
    });
    await requireWithinCap(trx, 'model_aliases', setup.organizationId, maxAliases);
    return { modelAlias: { name, model } };
  });
}

function setLimit({ config }: Models, call: Call, { apiKeyId, groupId, ...request }: SetModelLimitRequest) {
  if (Boolean(apiKeyId) === Boolean(groupId))
    throw invalidField('api_key_id', 'or group_id is required, and not both.');
  const models = [...new Set(request.models)];
  const resource = apiKeyId ? `api_key/${apiKeyId}` : `group/${groupId}`;
  return call.commit({ resource, details: { models } }, async (trx, announce) => {
    const setup = await beginChange(trx, announce, call);
    const outlets = outletsOf(setup, config.models);
    const unknown = models.find(
      (name) => !findNamed(setup, outlets, name) || /(?<!^[^/]+\/)\*|\*./.test(name),
    );
    if (unknown !== undefined)
      throw invalidField(
        'models',
        `has ${quote(unknown)}. Each must be an alias, a config's name, <config name>/<model> or <config name>/*.`,
      );
    const subject = {
      organization_id: setup.organizationId,
      api_key_id: apiKeyId || null,
      group_id: groupId || null,
    };
    // Also for a limit that is lifted, so that an id of nothing is refused.
    const row = await upsertLimit(trx, { ...subject, id: newId(), models }).catch(
      onViolation({
        model_limits_key_exists: () => notFound('api_key', apiKeyId),
        model_limits_group_exists: () => notFound('group', groupId),
      }),
    );
    if (models.length === 0) return deleteLimit(trx, subject).then(() => ({}));
    await requireWithinCap(trx, 'model_limits', setup.organizationId, maxLimits);
    return { modelLimit: toLimit(row) };
  });
}

async function beginChange(trx: Transaction, announce: Announce, { caller: { organizationId } }: Call) {
  await lockSetup(trx, organizationId);
  announce(setupTopic(organizationId));
  return loadSetup(trx, organizationId);
}

function toLimit({ id, api_key_id, group_id, models }: LimitRow) {
  return { id, apiKeyId: api_key_id ?? '', groupId: group_id ?? '', models };
}
