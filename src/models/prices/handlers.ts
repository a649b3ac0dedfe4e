import { sql } from 'kysely';
import { PriceSchema, PriceService, type SetPriceRequest } from '../../../gen/mandate/models/v1/price_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Database } from '../../platform/database/database.js';
import { lockName } from '../../platform/database/locks.js';
import { checkDollars } from '../../platform/dollars.js';
import { invalidField, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { isSystemAdmin } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage, selectPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { getConfig } from '../configs/configs.js';
import { ownerOf, type PriceRow, requireSystemAdmin, setupTopic } from '../setup.js';
import { ratesOf, toRates } from './rates.js';

const maxPrices = 1000;

export function priceEndpoints(db: Database): Endpoint[] {
  return implement(PriceService, {
    async setPrice(request, call) {
      return { price: toPrice(await setPrice(call, request)) };
    },
    async listPrices(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: PriceSchema,
        select: (page) => selectPage(pricesFor(db, call), 'id', page),
        toItem: toPrice,
      });
      return { prices: items, nextPageToken };
    },
    deletePrice: ({ id }, call) =>
      call.commit({ resource: `price/${id}` }, async (trx, announce) => {
        const price = await pricesFor(trx, call).where('id', '=', id).executeTakeFirst();
        if (!price) throw notFound('price', id);
        if (price.by_system_admin) requireSystemAdmin(call.caller, 'a price that a system admin has set');
        await trx.deleteFrom('prices').where('id', '=', id).execute();
        announce(setupTopic(price.organization_id));
        return {};
      }),
  });
}

function pricesFor(db: Database, { caller }: Call) {
  return db
    .selectFrom('prices')
    .selectAll()
    .where(sql<boolean>`(organization_id = ${caller.organizationId} or organization_id is null)`);
}

function setPrice(call: Call, request: SetPriceRequest): Promise<PriceRow> {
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
      await lockName(trx, `model_configs of ${owner}`);
      if (modelConfigId) await getConfig(trx, caller.organizationId, modelConfigId);
      const price = await trx
        .insertInto('prices')
        .values({ id: newId(), ...subject, ...rates })
        .onConflict((conflict) =>
          conflict.constraint('prices_unique').doUpdateSet({ ...rates, updated_at: sql`now()` }),
        )
        .returningAll()
        .executeTakeFirstOrThrow();
      if (owner) await requireWithinCap(trx, 'prices', owner, maxPrices);
      announce(setupTopic(owner));
      return price;
    },
  );
}

function toPrice(row: PriceRow) {
  return {
    id: row.id,
    model: row.model,
    modelConfigId: row.model_config_id ?? '',
    rates: toRates(ratesOf(row)),
    setBySystemAdmin: row.by_system_admin,
    global: !row.organization_id,
    updateTime: toTimestamp(row.updated_at),
  };
}
