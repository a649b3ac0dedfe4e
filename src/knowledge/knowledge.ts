import type { Transaction } from '../platform/database/database.js';
import type { Platform } from '../platform/platform.js';
import type { Announcer } from '../signals/index.js';
import type { Readers } from './processing/readers.js';
import type { Embedders } from './vectors/embedders.js';

/** The platform, and the parts of this feature that keep state. */
export interface Knowledge extends Platform {
  readonly announcer: Announcer;
  readonly readers: Readers;
  readonly embedders: Embedders;
  /** Aborts when the node stops. */
  readonly stopping: AbortSignal;
  /** Queues the organization's job, and gives its id. */
  enqueue(trx: Transaction, organizationId: string): Promise<string>;
}
