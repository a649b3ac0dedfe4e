import type { Transaction } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import type { Enqueue, JobRun } from '../../platform/jobs/jobs.js';
import { isRefusedForGood, type Mailer } from '../../platform/mail.js';
import type { Platform } from '../../platform/platform.js';
import { composeLetter, type LetterOrder } from './letters.js';

/** About an hour in all, which outlasts greylisting. */
const retryDelaysMs = [2, 10, 60, 300, 900, 2400].map((seconds) => 1000 * seconds);

export type QueueLetter = (
  trx: Transaction,
  organizationId: string | null,
  order: LetterOrder,
) => Promise<void>;

interface Delivery {
  readonly organizationId: string | null;
  readonly order: LetterOrder;
  readonly failures: number;
}

/** A letter arrives at least once: a node that dies just after sending it has it sent again. */
export function defineMailJob({ jobs, site, log }: Platform, mailer: Mailer): QueueLetter {
  /** Says whether to try again. */
  async function send({ order, failures }: Delivery, run: JobRun): Promise<boolean> {
    await site.known;
    const letter = await run.commit((trx) => composeLetter(trx, site, order));
    if (!letter) return false;
    const error = await run.callOutside(() =>
      mailer.send(letter).then(
        () => undefined,
        (thrown: unknown) => thrown,
      ),
    );
    if (!error) return false;
    const isRetried = !isRefusedForGood(error) && failures < retryDelaysMs.length;
    log.warn(
      { err: error, letter: order.kind, to: letter.to },
      isRetried ? 'Could not send a mail yet' : 'Gave up sending a mail',
    );
    return isRetried;
  }

  const enqueue: Enqueue<Delivery> = jobs.define(
    { name: 'mail', perNode: 16, perOrganization: 8 },
    async (delivery, run) => {
      if (!(await run.step('send', () => send(delivery, run)))) return;
      // As a new job, so that the wait holds no worker.
      const { organizationId, failures } = delivery;
      const next = { ...delivery, failures: failures + 1 };
      await run.step('retry', () =>
        run.commit((trx) => enqueue(trx, organizationId, next, retryDelaysMs[failures])),
      );
    },
  );
  return async (trx, organizationId, order) => {
    await enqueue(trx, organizationId, { organizationId, order, failures: 0 });
  };
}

export function mailNotConfigured(cure: string): ApiError {
  return new ApiError(
    'MAIL_NOT_CONFIGURED',
    `This server sends no mail: the operator has not set MANDATE_SMTP_URL. ${cure}`,
  );
}
