import type { Starters } from '../access/index.js';
import type { Staff } from '../agents/index.js';
import type { Validator } from '../entities/index.js';
import type { Matcher } from '../knowledge/index.js';
import type { Gateway } from '../models/index.js';
import type { Transaction } from '../platform/database/database.js';
import type { QueueMail } from '../platform/jobs/mailing.js';
import type { Platform } from '../platform/platform.js';
import type { LocalCalls } from '../rpc/local.js';
import type { Announcer, StreamSlots } from '../signals/index.js';
import type { LowQuality } from './learning/alerts.js';
import type { Audience } from './runs/audience.js';

/** What this feature needs of earlier ones. */
export interface Neighbours {
  readonly starters: Starters;
  readonly staff: Staff;
  readonly gateway: Gateway;
  readonly matcher: Matcher;
  readonly validator: Validator;
  readonly local: LocalCalls;
  readonly announcer: Announcer;
  readonly slots: StreamSlots;
}

export interface Workflows extends Platform, Neighbours {
  readonly audience: Audience;
  /** Absent unless the node sends mail. */
  readonly queueAlert: QueueMail<LowQuality> | undefined;
  /** Queues a leg of a run, and gives the job's id. */
  enqueue(trx: Transaction, organizationId: string, runId: string): Promise<string>;
}
