import type { SetPriceRequest } from '../../../gen/mandate/models/v1/price_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import { checkDollars } from '../../platform/dollars.js';
import { invalidField, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { isSystemAdmin } from '../../rpc/caller.js';
import { getConfig } from '../configs/configs.js';
import { lockSetup, ownerOf, type PriceRow, requireSystemAdmin, setupTopic } from '../setup.js';
import { deletePrice, selectPrice, upsertPrice } from './queries.js';

const maxPrices = 1000;

export function setPrice(call: Call, request: SetPriceRequest): Promise<PriceRow> {
  const { caller } = call;
  const owner = ownerOf(caller, request.global);
  const { model, modelConfigId, inputUsdPerMillion } = request;
  if (!owner && modelConfigId) throw invalidField('model_config_id', 'cannot go with global.');
  const rates = {
    input: checkDollars(inputUsdPerMillion, 'input_usd_per_million'),
    output: checkDollars(request.outputUsdPerMillion, 'output_usd_per_million'),
    cached_input: checkDollars(
      request.cachedInputUsdPerMillion || inputUsdPerMillion,
      'cached_input_usd_per_million',
    ),
    cache_write: checkDollars(
      request.cacheWriteUsdPerMillion || inputUsdPerMillion,
      'cache_write_usd_per_million',
    ),
  };
  const subject = {
    organization_id: owner,
    model,
    model_config_id: modelConfigId || null,
    by_system_admin: isSystemAdmin(caller),
  };
  return call.commit(
    ({ id }) => ({ resource: `price/${id}`, details: { ...subject, ...rates } }),
    async (trx, announce) => {
      await lockSetup(trx, owner);
      if (modelConfigId) await getConfig(trx, caller.organizationId, modelConfigId);
      const price = await upsertPrice(trx, { id: newId(), ...subject }, rates);
      if (owner) await requireWithinCap(trx, 'prices', owner, maxPrices);
      announce(setupTopic(owner));
      return price;
    },
  );
}

export function removePrice(call: Call, id: string): Promise<void> {
  return call.commit({ resource: `price/${id}` }, async (trx, announce) => {
    const price = await selectPrice(trx, call.caller.organizationId, id);
    if (!price) throw notFound('price', id);
    if (price.by_system_admin) requireSystemAdmin(call.caller, 'a price that a system admin has set');
    await deletePrice(trx, price);
    announce(setupTopic(price.organization_id));
  });
}
