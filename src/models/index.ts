import type { Platform } from '../platform/platform.js';
import type { Endpoint } from '../rpc/endpoint.js';
import type { Announcer } from '../signals/index.js';
import type { Vault } from '../vault/index.js';
import { defineAlerts } from './budgets/alerts.js';
import { budgetEndpoints } from './budgets/handlers.js';
import { Meter } from './budgets/meter.js';
import { findEmbedder, type RemoteEmbedder } from './calls/embed.js';
import { callEndpoints } from './calls/handlers.js';
import { settingEndpoints } from './choosing/handlers.js';
import { configEndpoints } from './configs/handlers.js';
import { priceEndpoints } from './prices/handlers.js';
import { Clients } from './providers/clients.js';
import { Setups } from './setup.js';
import { usageEndpoints } from './usage/handlers.js';

export { openAiRoutes } from './openai/routes.js';
export type { RemoteEmbedder };

export type FindEmbedder = (organizationId: string) => Promise<RemoteEmbedder | undefined>;

export function openModels(
  platform: Platform,
  vault: Vault,
  announcer: Announcer,
): { endpoints: Endpoint[]; findEmbedder: FindEmbedder; close(): Promise<void> } {
  const { db } = platform;
  const meter = new Meter(platform, defineAlerts(platform, announcer));
  const models = { ...platform, vault, meter, setups: new Setups(platform), clients: new Clients() };
  return {
    endpoints: [
      ...configEndpoints(models),
      ...settingEndpoints(models),
      ...priceEndpoints(db),
      ...budgetEndpoints(db),
      ...usageEndpoints(db),
      ...callEndpoints(models),
    ],
    findEmbedder: (organizationId) => findEmbedder(models, organizationId),
    close: () => meter.close(),
  };
}
