import { PriceSchema, PriceService } from '../../../gen/mandate/models/v1/price_pb.js';
import type { Database } from '../../platform/database/database.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import type { PriceRow } from '../setup.js';
import { removePrice, setPrice } from './prices.js';
import { selectPrices } from './queries.js';
import { ratesOf, toRates } from './rates.js';

export function priceEndpoints(db: Database): Endpoint[] {
  return implement(PriceService, {
    async setPrice(request, call) {
      return { price: toPrice(await setPrice(call, request)) };
    },
    async listPrices(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: PriceSchema,
        select: (page) => selectPrices(db, call.caller.organizationId, page),
        toItem: toPrice,
      });
      return { prices: items, nextPageToken };
    },
    deletePrice: ({ id }, call) => removePrice(call, id).then(() => ({})),
  });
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
