import pLimit from 'p-limit';
import { selectAdminsAnd } from '../../identity/index.js';
import { showDollars } from '../../platform/dollars.js';
import type { JobRun } from '../../platform/jobs/jobs.js';
import { isRefusedForGood, type Letter } from '../../platform/mail.js';
import type { Platform } from '../../platform/platform.js';
import type { Announcer } from '../../signals/index.js';
import { claimMark, type Period, selectPeriod } from './queries.js';
import { nameBudget } from './refusal.js';

/** Tells a budget's people that a period has reached a mark, once. It never rejects. */
export type RaiseAlert = (organizationId: string, periodId: string, percent: number) => Promise<void>;

interface Alert {
  readonly organizationId: string;
  readonly periodId: string;
  readonly percent: number;
  /** For a later try: who is yet to get the mail. */
  readonly pendingUserIds?: readonly string[];
  readonly failures?: number;
}

const channel = 'sys.budgets';
const retryDelaysMs = [10_000, 300_000, 3_000_000];

export function defineAlerts({ db, jobs, mailer, log }: Platform, announcer: Announcer): RaiseAlert {
  /** Gives those whose mail must be tried again. */
  async function deliver(
    { organizationId, periodId, percent, pendingUserIds }: Alert,
    run: JobRun,
  ): Promise<string[]> {
    const period = await selectPeriod(db, organizationId, periodId);
    if (!period) return [];
    // Any member can give a consent, so its limit is no matter for the admins.
    const people = (await selectAdminsAnd(db, organizationId, period.holder_user_id)).filter(
      ({ user_id }) => period.scope !== 'consent' || user_id === period.holder_user_id,
    );
    if (!pendingUserIds) {
      const payload = {
        budget_id: period.id,
        percent,
        ...(period.holder_user_id && { user_id: period.holder_user_id }),
      };
      await run
        .callOutside(() =>
          announcer.announce(
            organizationId,
            channel,
            people.map(({ user_id }) => user_id),
            { type: 'budget.reached', payload },
          ),
        )
        .catch((err) => log.warn({ err }, "Could not signal a budget's alert"));
    }
    const pending = [];
    for (const { user_id, email } of people) {
      if (!mailer || !email || pendingUserIds?.includes(user_id) === false) continue;
      const error = await run.callOutside(() =>
        mailer.send(compose(period, percent, email)).catch((thrown: unknown) => thrown),
      );
      if (error) log.warn({ err: error, to: email }, "Could not mail a budget's alert");
      if (error && !isRefusedForGood(error)) pending.push(user_id);
    }
    return pending;
  }

  const enqueue = jobs.define<Alert>(
    { name: 'budget-alert', perNode: 4, perOrganization: 1, pollMs: 2000 },
    async (alert, run): Promise<void> => {
      const pendingUserIds = await run.step('deliver', () => deliver(alert, run));
      const { failures = 0 } = alert;
      if (pendingUserIds.length === 0 || failures >= retryDelaysMs.length) return;
      const next = { ...alert, pendingUserIds, failures: failures + 1 };
      await run.step('retry', () =>
        run.commitLast((trx) => enqueue(trx, alert.organizationId, next, retryDelaysMs[failures])),
      );
    },
  );

  // Jobs run in the order in which their transactions began, and 80% must not follow 100%.
  const inTurn = pLimit(1);
  return (organizationId, periodId, percent) =>
    inTurn(() =>
      db.transaction().execute(async (trx) => {
        if (await claimMark(trx, periodId, percent))
          await enqueue(trx, organizationId, { organizationId, periodId, percent });
      }),
    ).catch((err) => log.warn({ err }, "Could not queue a budget's alert; the next call will"));
}

function compose(period: Period, percent: number, to: string): Letter {
  const { organization, spent, limit_usd, resets_at, holder_user_id } = period;
  const state = percent < 100 ? `has reached ${percent}%` : 'is used up (100%)';
  const lines = [
    `In ${JSON.stringify(organization)}, the ${nameBudget(period)} ${state}: ${showDollars(spent)} of ${showDollars(limit_usd)} is spent.`,
    holder_user_id && `It counts calls for the user ${holder_user_id}.`,
    `A model call that does not fit is refused. ${resets_at ? `The budget resets at ${resets_at.toISOString()}.` : 'The budget never resets.'}`,
  ];
  return { to, subject: `A Mandate budget ${state}`, text: lines.filter(Boolean).join('\n\n') };
}
