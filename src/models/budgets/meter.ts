import { isOutage } from '../../platform/database/faults.js';
import { ApiError, formatCount } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { throttledWarning } from '../../platform/log.js';
import type { Platform } from '../../platform/platform.js';
import { repeat } from '../../platform/repeat.js';
import type { RaiseAlert } from './alerts.js';
import {
  type AttemptKey,
  Attempts,
  type Ending,
  extendLeases,
  type NewAttempt,
  selectLost,
  type Terms,
} from './attempts.js';
import { budgetExceeded, priceUnknown } from './refusal.js';

const sweepSize = 500;
const maxUnrecorded = 100_000;

/** An attempt whose worst case is held. */
export interface Reservation {
  readonly outputLimit: number;
  /** It never rejects: the provider's answer is worth more than a record that can be written later. */
  end(ending: Ending): Promise<void>;
}

/**
 * Holds each attempt's worst case, and later settles it. A node keeps its attempts' leases up, and any node
 * charges those in full whose lease has run out.
 */
export class Meter {
  readonly #attempts: Attempts;
  readonly #running = new Set<string>();
  readonly #countByOrganization = new Map<string, number>();
  /** Those that have ended while the database was away. */
  readonly #unrecorded = new Map<AttemptKey, Ending>();
  readonly #chores: { close(): Promise<void> }[];
  readonly #warn: (error: unknown) => void;
  readonly #leaseSeconds: number;
  #onIdle: (() => void) | undefined;
  #wasAway = false;

  constructor(
    private readonly platform: Platform,
    private readonly raiseAlert: RaiseAlert,
  ) {
    const { config, db, log } = platform;
    this.#attempts = new Attempts(db);
    this.#leaseSeconds = Math.max(3, config.jobs.takeoverMs / 1000);
    this.#warn = throttledWarning(log, 'Could not record the end of a model call yet');
    const intervalMs = (1000 * this.#leaseSeconds) / 5;
    this.#chores = [
      repeat('renew the leases of model calls', intervalMs, log, () => this.#renew()),
      repeat('settle model calls', intervalMs, log, () => this.#sweep()),
    ];
  }

  async reserve(draft: Omit<NewAttempt, 'id'>, terms: Omit<Terms, 'lease_seconds'>): Promise<Reservation> {
    const attempt = { ...draft, id: newId() };
    this.#enter(attempt);
    const { output_limit, refusal } = await this.#attempts
      .begin(attempt, {
        ...terms,
        lease_seconds: this.#leaseSeconds,
      })
      .catch((error) => {
        // It may have committed all the same.
        this.#putOff(attempt, {
          outcome: 'failed',
          error_reason: 'STORE_UNAVAILABLE',
          cost: '0',
          input_tokens: 0,
          output_tokens: 0,
          is_estimated: false,
        });
        this.#leave(attempt);
        throw error;
      });
    if (!refusal) return { outputLimit: output_limit, end: (ending) => this.#end(attempt, ending) };
    this.#leave(attempt);
    if (!('limit' in refusal)) throw priceUnknown(refusal, attempt.model);
    if (refusal.needs_alert) await this.raiseAlert(attempt.organization_id, refusal.period_id, 100);
    throw budgetExceeded(refusal);
  }

  /** Call it once the calls have been aborted. */
  async close(): Promise<void> {
    if (this.#running.size > 0)
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
      });
    for (const chore of this.#chores) await chore.close();
    await this.#catchUp().catch(this.#warn);
  }

  #enter({ organization_id, id }: AttemptKey): void {
    const [count, { maxOrganizationCalls }] = [
      this.#countByOrganization.get(organization_id) ?? 0,
      this.platform.config.models,
    ];
    if (count >= maxOrganizationCalls)
      throw new ApiError(
        'CAP_REACHED',
        `The organization has ${formatCount(count)} model calls under way on this node, which is the limit. Try again shortly.`,
        { retryAfterMs: 1000 },
      );
    this.#countByOrganization.set(organization_id, count + 1);
    this.#running.add(id);
  }

  #leave({ organization_id, id }: AttemptKey): void {
    const count = this.#countByOrganization.get(organization_id) ?? 1;
    if (count > 1) this.#countByOrganization.set(organization_id, count - 1);
    else this.#countByOrganization.delete(organization_id);
    this.#running.delete(id);
    if (this.#running.size === 0) this.#onIdle?.();
  }

  async #end(attempt: AttemptKey, ending: Ending): Promise<void> {
    try {
      await this.#record(attempt, ending);
    } catch (error) {
      this.#warn(error);
      this.#putOff(attempt, ending);
    } finally {
      this.#leave(attempt);
    }
  }

  #putOff(attempt: AttemptKey, ending: Ending): void {
    if (this.#unrecorded.size < maxUnrecorded) this.#unrecorded.set(attempt, ending);
  }

  async #record(attempt: AttemptKey, ending: Ending): Promise<void> {
    for (const { period_id, percent } of await this.#attempts.end(attempt, ending))
      await this.raiseAlert(attempt.organization_id, period_id, percent);
  }

  async #renew(): Promise<void> {
    const ids = [...this.#running, ...[...this.#unrecorded.keys()].map(({ id }) => id)];
    if (ids.length > 0) await extendLeases(this.platform.db, ids, this.#leaseSeconds);
  }

  async #catchUp(): Promise<void> {
    const endings = [...this.#unrecorded];
    for (let at = 0; at < endings.length; at += sweepSize)
      await Promise.all(
        endings.slice(at, at + sweepSize).map(async ([attempt, ending]) => {
          await this.#record(attempt, ending).catch((error) =>
            isOutage(error) ? Promise.reject(error) : this.#warn(error),
          );
          this.#unrecorded.delete(attempt);
        }),
      );
  }

  async #sweep(): Promise<void> {
    // After an outage every lease has run out, and the nodes get a turn to renew theirs.
    const wasAway = this.#wasAway;
    this.#wasAway = true;
    await this.#catchUp();
    const lost = await selectLost(this.platform.db, sweepSize);
    this.#wasAway = false;
    if (wasAway) return;
    const others = lost.filter(({ id }) => !this.#running.has(id));
    await Promise.all(others.map((attempt) => this.#record(attempt, { outcome: 'lost' }).catch(this.#warn)));
  }
}
