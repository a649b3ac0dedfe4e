import type { DescMethod } from '@bufbuild/protobuf';
import { Counter } from 'prom-client';
import { RateLimitService } from '../../gen/mandate/limits/v1/rate_limit_pb.js';
import { Cache } from '../platform/announcements/cache.js';
import type { Config } from '../platform/config/config.js';
import { type Counters, type Tally, WindowSet } from '../platform/counters/counters.js';
import { MemoryCounters } from '../platform/counters/memory.js';
import type { Database } from '../platform/database/database.js';
import type { Platform } from '../platform/platform.js';
import { networkOf } from '../rpc/address.js';
import type { Limiter } from '../rpc/admission.js';
import type { Call } from '../rpc/call.js';
import { type Caller, isSystemAdmin } from '../rpc/caller.js';
import { Allowance, type LimitWindow, toWindow } from './allowance.js';
import { hour, second } from './periods.js';
import { selectConsumerRecords } from './queries.js';
import { hasRoom, refuse, reportAdmission } from './verdict.js';

const maxCachedConsumers = 50_000;

/** Holds each consumer to its records, each address to the anonymous limit, each organization to its cap. */
export class RateLimiter implements Limiter {
  readonly #config: Config['limits'];
  readonly #db: Database;
  readonly #counters: Counters;
  readonly #allowances: Cache<Allowance>;
  /** The cap guards this node's CPU, so each node counts for itself. */
  readonly #organizationCalls = new MemoryCounters();
  readonly #organizationCap: LimitWindow[];
  /** Only while Redis is silent. A firm count would stay on this node when a single sign-on ends on another. */
  readonly #anonymousCalls = new MemoryCounters();
  readonly #uncounted: Counter;

  constructor({ config: { limits: config }, db, counters, announcements, registry }: Platform) {
    this.#config = config;
    this.#db = db;
    this.#counters = counters;
    this.#allowances = new Cache(announcements, maxCachedConsumers);
    this.#organizationCap =
      config.organizationPerSecond > 0 ? [toWindow('', second, config.organizationPerSecond)] : [];
    this.#uncounted = new Counter({
      name: 'mandate_rate_limit_fail_open_total',
      help: 'Calls that were let through uncounted, because Redis did not answer.',
      registers: [registry],
    });
  }

  async admit(call: Call, weight: number): Promise<void> {
    if (!this.#config.enabled) return;
    const caller = call.identified;
    if (!caller) return this.#admitAnonymous(call);
    // No limit may keep the operator from mending it.
    if (call.endpoint.method.parent === RateLimitService && isSystemAdmin(caller)) return;

    const cap = new WindowSet(caller.consumerOrganizationId, this.#organizationCap);
    const tally = this.#organizationCalls.countNow(cap, 1);
    if (!tally.admitted) throw refuse(call, cap, tally, 1, 'one organization on one node');
    try {
      const userId = caller.isCountedPerUser ? caller.userId : '';
      const allowance =
        this.#allowances.get(caller.consumerId + userId) ?? (await this.#loadAllowance(caller, userId));
      const set = allowance.windowsFor(call.endpoint);
      if (set.windows.length > 0)
        this.#judge(
          call,
          set,
          await this.#counters.count(set, weight),
          weight,
          userId ? 'each user' : 'this consumer',
        );
    } catch (error) {
      // Or one runaway consumer would use up its organization's cap with calls that cost nothing.
      // A refused batch has cost its decoding.
      if (weight <= 1) await this.#organizationCalls.giveBack(cap.owner);
      throw error;
    }
    if (weight === 0) await this.#organizationCalls.giveBack(cap.owner);
  }

  async refund(call: Call): Promise<void> {
    if (!this.#config.enabled) return;
    for (const method of call.refunds ?? []) {
      const owner = addressOwner(call, method);
      await Promise.all([this.#counters.giveBack(owner), this.#anonymousCalls.giveBack(owner)]);
    }
  }

  /**
   * A consumer's allowance as the database has it now.
   * @param userId whose counters, of a consumer that counts per user; otherwise empty
   */
  async readAllowance(organizationId: string, consumerId: string, userId: string): Promise<Allowance> {
    const records = await selectConsumerRecords(this.#db, organizationId, consumerId);
    const owner = `${organizationId}:${consumerId}${userId && `:${userId}`}`;
    return new Allowance(owner, records, this.#config.defaults);
  }

  #loadAllowance({ consumerOrganizationId, consumerId }: Caller, userId: string): Promise<Allowance> {
    return this.#allowances.load(consumerId + userId, async () => ({
      value: await this.readAllowance(consumerOrganizationId, consumerId, userId),
      topics: [`consumer/${consumerId}`],
    }));
  }

  async #admitAnonymous(call: Call): Promise<void> {
    const limit = this.#config.anonymousPerHour;
    if (limit <= 0) return;
    const { access, method } = call.endpoint;
    const set = new WindowSet(addressOwner(call, access.isPublic ? method : undefined), [
      toWindow('', hour, limit),
    ]);
    const shared = await this.#counters.count(set, 1);
    const tally = shared ?? this.#anonymousCalls.countNow(set, 1);
    this.#judge(call, set, tally, 1, 'calls from one address without a valid credential');
    if (!shared) this.#uncounted.inc();
  }

  #judge(
    call: Call,
    set: WindowSet<LimitWindow>,
    tally: Tally | undefined,
    weight: number,
    subject: string,
  ): void {
    if (!tally) this.#uncounted.inc();
    else if (weight > 0 ? tally.admitted : hasRoom(set, tally)) reportAdmission(call, set, tally);
    else throw refuse(call, set, tally, weight || 1, subject);
  }
}

/** Each public RPC counts apart, so that a client that loops on a dead token keeps nobody from signing in. */
function addressOwner(call: Call, publicMethod: DescMethod | undefined): string {
  return `address:${networkOf(call.address)}${publicMethod ? `:${publicMethod.name}` : ''}`;
}
