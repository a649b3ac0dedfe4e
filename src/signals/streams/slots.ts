import { Gauge, type Registry } from 'prom-client';
import { tooManyStreams } from '../store/caps.js';
import type { ChannelStore } from '../store/store.js';

const renewalMs = 10_000;
/** How long a dead node's streams go on counting. */
const leaseMs = 30_000;

/** Holds each organization to its number of open streams, over all nodes. */
export class StreamSlots {
  readonly #counts = new Map<string, number>();
  /** The organizations whose count the other nodes have yet to be told. */
  readonly #unreported = new Set<string>();
  readonly #renewal: NodeJS.Timeout;
  readonly #gauge: Gauge;

  constructor(
    private readonly store: ChannelStore,
    private readonly maxStreams: number,
    registry: Registry,
  ) {
    this.#gauge = new Gauge({
      name: 'mandate_open_streams',
      help: 'Open signal streams.',
      registers: [registry],
    });
    this.#renewal = setInterval(() => this.#report(this.#counts.keys()), renewalMs).unref();
  }

  /** Takes a slot until `released` resolves, or refuses. */
  async take(organizationId: string, released: Promise<void>): Promise<void> {
    const count = this.#change(organizationId, 1);
    try {
      const others = await this.store.reportStreams(organizationId, count, leaseMs);
      if (count + others > this.maxStreams) throw tooManyStreams(this.maxStreams);
    } catch (error) {
      this.#release(organizationId);
      throw error;
    }
    released.then(() => this.#release(organizationId));
  }

  async countOnAllNodes(organizationId: string): Promise<number> {
    const count = this.#counts.get(organizationId) ?? 0;
    return count + (await this.store.reportStreams(organizationId, count, leaseMs));
  }

  /** Gives up this node's slots at once, so that its readers find room on another. */
  async close(): Promise<void> {
    clearInterval(this.#renewal);
    const organizationIds = [...this.#counts.keys(), ...this.#unreported];
    this.#counts.clear();
    await this.#report(organizationIds);
  }

  #release(organizationId: string): void {
    this.#change(organizationId, -1);
    if (this.#unreported.size === 0) {
      setImmediate(() => {
        this.#report(this.#unreported);
        this.#unreported.clear();
      });
    }
    this.#unreported.add(organizationId);
  }

  #change(organizationId: string, change: number): number {
    const count = (this.#counts.get(organizationId) ?? 0) + change;
    if (count > 0) this.#counts.set(organizationId, count);
    else this.#counts.delete(organizationId);
    this.#gauge.inc(change);
    return count;
  }

  /** A report that fails is made good by the next, or by the end of its lease. */
  #report(organizationIds: Iterable<string>): Promise<unknown> {
    return Promise.allSettled([...organizationIds].map((id) => this.countOnAllNodes(id)));
  }
}
