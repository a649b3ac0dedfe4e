import type { Platform } from '../platform/platform.js';
import type { Vault } from '../vault/index.js';
import type { Limits } from './access/limits.js';
import type { Meter } from './budgets/meter.js';
import type { StoredResponses } from './protocols/responses/stored.js';
import type { Clients } from './providers/clients.js';
import type { Setups } from './setup.js';

/** The platform, and the parts of this feature that keep state. */
export interface Models extends Platform {
  readonly vault: Vault;
  readonly setups: Setups;
  readonly limits: Limits;
  readonly responses: StoredResponses;
  readonly clients: Clients;
  readonly meter: Meter;
}
