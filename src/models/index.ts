import type { Platform } from '../platform/platform.js';
import type { Endpoint } from '../rpc/endpoint.js';
import type { VendorRoute } from '../rpc/http/vendor-route.js';
import type { Announcer } from '../signals/index.js';
import type { Vault } from '../vault/index.js';
import { accessEndpoints } from './access/handlers.js';
import { Limits } from './access/limits.js';
import type { ListPoints } from './access/listing.js';
import { defineAlerts } from './budgets/alerts.js';
import { budgetEndpoints } from './budgets/handlers.js';
import { Meter } from './budgets/meter.js';
import { findEmbedder, type RemoteEmbedder } from './calls/embed.js';
import { callEndpoints } from './calls/handlers.js';
import { settingEndpoints } from './choosing/handlers.js';
import { configEndpoints } from './configs/handlers.js';
import { Gateway } from './gateway.js';
import { priceEndpoints } from './prices/handlers.js';
import { protocolEndpoints } from './protocols/handlers.js';
import { StoredResponses } from './protocols/responses/stored.js';
import { protocolRoutes } from './protocols/routes.js';
import { Clients } from './providers/clients.js';
import { Setups } from './setup.js';
import { usageEndpoints } from './usage/handlers.js';

export { inheritModelLimit } from './access/limits.js';
export { hasBudget } from './budgets/queries.js';
export { likelyTokensOf } from './calls/tokens.js';
export type { ModelChoice } from './gateway.js';

export { type RunUsage, selectRunUsage, setRunLimit } from './usage/runs.js';
export type { Gateway, RemoteEmbedder };

export type FindEmbedder = (organizationId: string) => Promise<RemoteEmbedder | undefined>;

export function openModels(
  platform: Platform,
  vault: Vault,
  announcer: Announcer,
  listPoints: ListPoints,
): {
  endpoints: Endpoint[];
  routes: VendorRoute[];
  findEmbedder: FindEmbedder;
  gateway: Gateway;
  close(): Promise<void>;
} {
  const { db } = platform;
  const meter = new Meter(platform, defineAlerts(platform, announcer));
  const models = {
    ...platform,
    vault,
    meter,
    setups: new Setups(platform),
    limits: new Limits(platform),
    responses: new StoredResponses(platform),
    clients: new Clients(),
  };
  return {
    endpoints: [
      ...configEndpoints(models),
      ...settingEndpoints(models),
      ...priceEndpoints(db),
      ...budgetEndpoints(db),
      ...usageEndpoints(db),
      ...accessEndpoints(models),
      ...callEndpoints(models, listPoints),
      ...protocolEndpoints(models),
    ],
    routes: protocolRoutes(models),
    findEmbedder: (organizationId) => findEmbedder(models, organizationId),
    gateway: new Gateway(models),
    close: () => meter.close(),
  };
}
