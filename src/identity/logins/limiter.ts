import { setTimeout as sleep } from 'node:timers/promises';
import { Counter } from 'prom-client';
import type { Config } from '../../platform/config/config.js';
import { type Window, WindowSet } from '../../platform/counters/counters.js';
import { type FirmCounters, giveBack, type Outcome, type Receipt } from '../../platform/counters/firm.js';
import { ApiError, formatCount, type Reason } from '../../platform/errors.js';
import { Lanes } from '../../platform/lanes.js';
import { throttledWarning } from '../../platform/log.js';
import type { Platform } from '../../platform/platform.js';
import { networkOf } from '../../rpc/address.js';
import type { Call } from '../../rpc/call.js';
import { hashSecret } from '../secrets.js';

/** Each has counts of its own, so that a client with a bad token keeps nobody from typing their password. */
type Kind = 'password' | 'token' | 'single_sign_on' | 'mail';

type Sets = readonly [ofAddress: WindowSet, ...ofAccount: WindowSet[]];

const wrongGuesses: readonly Reason[] = [
  'LOGIN_FAILED',
  'ACCOUNT_LOCKED',
  'LINK_INVALID',
  'CREDENTIAL_INVALID',
  'SIGN_IN_STATE_INVALID',
];

/** Counted with the others, and always given back: it shows how many of their counts may yet return. */
const underWay: Window = { name: 'under way', limit: 1e9, lengthMs: 60_000 };
const pollMs = 20;
/** A node that has died gives nothing back, and its count stays for the rest of the minute. */
const maxWaitMs = 15_000;

/** Limits attempts to sign in, for each address and for each account, before any credential is checked. */
export class SignInLimiter {
  readonly #config: Config['signIn']['limiter'];
  readonly #counters: FirmCounters;
  /** An address's attempts are admitted one by one, so that only the first of those that wait asks again. */
  readonly #admissions = new Lanes(1, 1000, 'sign-ins from this address');
  readonly #trips: Counter<'mode'>;
  readonly #warn: (error: unknown) => void;

  constructor({ config, firmCounters, registry, log }: Platform) {
    this.#config = config.signIn.limiter;
    this.#counters = firmCounters;
    this.#warn = throttledWarning(log, 'The sign-in limiter would have refused an attempt');
    this.#trips = new Counter({
      name: 'mandate_sign_in_limited_total',
      help: 'Attempts to sign in that were over a limit: refused, or in shadow mode let through.',
      labelNames: ['mode'],
      registers: [registry],
    });
  }

  /**
   * Counts an attempt, and runs `check`. The count is given back unless that finds the credential wrong.
   * @param account the name that is tried, whether or not it has an account
   */
  async attempt<T>(call: Call, kind: Kind, account: string | undefined, check: () => Promise<T>): Promise<T> {
    const receipt = await this.#admit(call, kind, account);
    let isWrong = false;
    try {
      return await check();
    } catch (error) {
      isWrong = error instanceof ApiError && wrongGuesses.includes(error.reason);
      throw error;
    } finally {
      await giveBack(receipt, isWrong ? underWay.name : undefined);
    }
  }

  /** Counts a request for mail to an address. Nothing shows it to be honest, so its count stays. */
  async spendOnMail(call: Call, email: string): Promise<void> {
    await giveBack(await this.#admit(call, 'mail', email), underWay.name);
  }

  async #admit(call: Call, kind: Kind, account: string | undefined): Promise<Receipt> {
    const { mode } = this.#config;
    if (mode === 'off') return [];
    const source = `${kind}:${networkOf(call.address)}`;
    const sets = this.#windowsOf(
      source,
      account === undefined ? undefined : `${kind}:${hashSecret(account)}`,
    );
    const outcome =
      mode === 'enforce' ? await this.#countInTurn(call, source, sets) : await this.#counters.count(...sets);
    if (outcome.tally.admitted) return outcome.receipt;
    if (mode === 'shadow' && mayYetFit(outcome)) return [];
    const error = tooMany(outcome);
    this.#trips.inc({ mode });
    if (mode === 'enforce') throw error;
    this.#warn(`${error.message} It came from ${call.address}.`);
    return [];
  }

  /** An attempt that would fit once those under way have succeeded waits for them, so an office can sign in at once. */
  #countInTurn(call: Call, source: string, sets: Sets): Promise<Outcome> {
    const giveUpAt = performance.now() + maxWaitMs;
    return this.#admissions.run(source, async () => {
      for (; ; await sleep(pollMs)) {
        call.throwIfAborted();
        const outcome = await this.#counters.count(...sets);
        if (outcome.tally.admitted || !mayYetFit(outcome) || performance.now() > giveUpAt) return outcome;
      }
    });
  }

  #windowsOf(source: string, account: string | undefined): Sets {
    const { addressPerMinute, addressPerHour, accountPerMinute } = this.#config;
    const ofSource = new WindowSet(`sign-in:${source}`, [
      { name: 'a minute from one address', limit: addressPerMinute, lengthMs: 60_000 },
      { name: 'an hour from one address', limit: addressPerHour, lengthMs: 3_600_000 },
      underWay,
    ]);
    const perAccount = { name: 'a minute for one account', limit: accountPerMinute, lengthMs: 60_000 };
    return account ? [ofSource, new WindowSet(`sign-in:${account}`, [perAccount, underWay])] : [ofSource];
  }
}

function mayYetFit({ set, tally }: Outcome): boolean {
  return Number(tally.counts[set.windows.indexOf(underWay)]) > 0;
}

function tooMany({ set: { windows }, tally: { counts, resetsInMs } }: Outcome): ApiError {
  const index = windows.findLastIndex(({ limit }, at) => (counts[at] ?? 0) >= limit);
  const { limit, name } = windows[index] as Window;
  const retryAfterMs = resetsInMs[index] ?? 0;
  return new ApiError(
    'RATE_LIMITED',
    `Too many attempts to sign in. The limit is ${formatCount(limit)} ${name}. Try again in ${Math.ceil(retryAfterMs / 1000)} s.`,
    { retryAfterMs },
  );
}
