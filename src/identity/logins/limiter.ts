import { Code } from '@connectrpc/connect';
import pLimit, { type LimitFunction } from 'p-limit';
import { Counter } from 'prom-client';
import type { Config } from '../../platform/config/config.js';
import { type Counters, type Tally, type Window, WindowSet } from '../../platform/counters/counters.js';
import { MemoryCounters } from '../../platform/counters/memory.js';
import { ApiError, formatCount, serverBusy } from '../../platform/errors.js';
import { throttledWarning } from '../../platform/log.js';
import type { Platform } from '../../platform/platform.js';
import { networkOf } from '../../rpc/address.js';
import type { Call } from '../../rpc/call.js';
import { hashSecret } from '../secrets.js';

const maxWaitingPerAddress = 1000;

/** What an attempt was counted in, and where. */
type Receipt = { readonly store: Counters; readonly owner: string }[];

/** One address's attempts on this node. They are admitted one by one, and then run side by side. */
interface Line {
  readonly admissions: LimitFunction;
  readonly underWay: Set<Promise<unknown>>;
  size: number;
}

/** Limits attempts to sign in, for each address and for each account, before any credential is checked. */
export class SignInLimiter {
  readonly #config: Config['signIn']['limiter'];
  readonly #shared: Counters;
  /** Unlike a consumer's limit, this one must hold while Redis is down. */
  readonly #own = new MemoryCounters();
  readonly #lines = new Map<string, Line>();
  readonly #trips: Counter<'mode'>;
  readonly #warn: (error: unknown) => void;

  constructor({ config, counters, registry, log }: Platform) {
    this.#config = config.signIn.limiter;
    this.#shared = counters;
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
  attempt<T>(call: Call, account: string | undefined, check: () => Promise<T>): Promise<T> {
    return this.#inLine(call, account, async (receipt) => {
      try {
        return await check();
      } catch (error) {
        if (error instanceof ApiError && error.code === Code.Unauthenticated) receipt.length = 0;
        throw error;
      } finally {
        await giveBack(receipt);
      }
    });
  }

  /** Counts a request for mail to an address. Nothing shows it to be honest, so its count stays. */
  spendOnMail(call: Call, email: string): Promise<void> {
    return this.#inLine(call, `mail to ${email}`, async () => {});
  }

  async #inLine<T>(
    call: Call,
    account: string | undefined,
    work: (receipt: Receipt) => Promise<T>,
  ): Promise<T> {
    if (this.#config.mode === 'off') return work([]);
    const network = networkOf(call.address);
    const line = this.#lines.get(network) ?? { admissions: pLimit(1), underWay: new Set(), size: 0 };
    if (line.size >= maxWaitingPerAddress) throw serverBusy('sign-ins from this address');
    this.#lines.set(network, line);
    line.size++;
    try {
      const { result } = await line.admissions(async () => {
        const result = work(await this.#admit(call, this.#windowsOf(network, account), line));
        const settled = result.catch(() => {}).finally(() => line.underWay.delete(settled));
        line.underWay.add(settled);
        return { result };
      });
      return await result;
    } finally {
      if (--line.size === 0) this.#lines.delete(network);
    }
  }

  /** Attempts that are under way may yet give their count back. So an office that signs in at once waits its turn. */
  async #admit(call: Call, sets: readonly WindowSet[], { underWay }: Line): Promise<Receipt> {
    for (;;) {
      call.throwIfAborted();
      const others = [...underWay];
      const outcome = await this.#count(sets);
      if (!(outcome instanceof ApiError)) return outcome;
      if (others.length > 0) {
        await Promise.race(others);
        continue;
      }
      this.#trips.inc({ mode: this.#config.mode });
      if (this.#config.mode === 'enforce') throw outcome;
      this.#warn(`${outcome.message} It came from ${call.address}.`);
      return [];
    }
  }

  async #count(sets: readonly WindowSet[]): Promise<Receipt | ApiError> {
    const receipt: Receipt = [];
    for (const set of sets) {
      const shared = await this.#shared.count(set, 1);
      const tally = shared ?? this.#own.countNow(set, 1);
      if (!tally.admitted) {
        await giveBack(receipt);
        return tooMany(set, tally);
      }
      receipt.push({ store: shared ? this.#shared : this.#own, owner: set.owner });
    }
    return receipt;
  }

  #windowsOf(network: string, account: string | undefined): WindowSet[] {
    const { addressPerMinute, addressPerHour, accountPerMinute } = this.#config;
    const perMinute = (subject: string, limit: number) => ({
      name: `a minute ${subject}`,
      limit,
      lengthMs: 60_000,
    });
    const perHour = { name: 'an hour from one address', limit: addressPerHour, lengthMs: 3_600_000 };
    const sets = [
      new WindowSet(`sign-in:${network}`, [perMinute('from one address', addressPerMinute), perHour]),
    ];
    if (account === undefined) return sets;
    return [
      ...sets,
      new WindowSet(`sign-in:${hashSecret(account)}`, [perMinute('for one account', accountPerMinute)]),
    ];
  }
}

async function giveBack(receipt: Receipt): Promise<void> {
  await Promise.all(receipt.map(({ store, owner }) => store.giveBack(owner, 1)));
}

function tooMany({ windows }: WindowSet, { counts, resetsInMs }: Tally): ApiError {
  const index = windows.findLastIndex(({ limit }, at) => (counts[at] ?? 0) >= limit);
  const { limit, name } = windows[index] as Window;
  const retryAfterMs = resetsInMs[index] ?? 0;
  return new ApiError(
    'RATE_LIMITED',
    `Too many attempts to sign in. The limit is ${formatCount(limit)} ${name}. Try again in ${Math.ceil(retryAfterMs / 1000)} s.`,
    { retryAfterMs },
  );
}
