import type { Transaction } from '../database/database.js';
import { isRefusedForGood, type Letter, type Mailer } from '../mail.js';
import type { Platform } from '../platform.js';
import type { Enqueue, JobRun } from './jobs.js';

/** About an hour in all, which outlasts greylisting. */
const retryDelaysMs = [2, 10, 60, 300, 900, 2400].map((seconds) => 1000 * seconds);

export type QueueMail<Order> = (
  trx: Transaction,
  organizationId: string | null,
  order: Order,
) => Promise<void>;

interface Delivery<Order> {
  readonly organizationId: string | null;
  readonly order: Order;
  readonly failures: number;
}

/**
 * A letter arrives at least once: a node that dies just after sending it has it sent again.
 * @param compose runs for each try, and gives nothing if the letter is no longer needed
 */
export function defineMailJob<Order extends { readonly kind: string }>(
  { jobs, site, log }: Platform,
  mailer: Mailer,
  name: string,
  compose: (trx: Transaction, order: Order) => Promise<Letter | undefined>,
): QueueMail<Order> {
  /** Says whether to try again. */
  async function send({ order, failures }: Delivery<Order>, run: JobRun): Promise<boolean> {
    await site.known;
    const letter = await run.commit((trx) => compose(trx, order));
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

  const enqueue: Enqueue<Delivery<Order>> = jobs.define(
    { name, perNode: 16, perOrganization: 8 },
    async (delivery, run) => {
      if (!(await run.step('send', () => send(delivery, run)))) return;
      // As a new job, so that the wait holds no worker.
      const { organizationId, failures } = delivery;
      const next = { ...delivery, failures: failures + 1 };
      await run.step('retry', () =>
        run.commitLast((trx) => enqueue(trx, organizationId, next, retryDelaysMs[failures])),
      );
    },
  );
  return async (trx, organizationId, order) => {
    await enqueue(trx, organizationId, { organizationId, order, failures: 0 });
  };
}
