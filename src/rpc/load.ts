import type { Config } from '../platform/config/config.js';
import { serverBusy } from '../platform/errors.js';
import type { Call } from './call.js';

/** Fewer than this that are late are slow calls, and no queue. */
const minQueueLength = 32;

/**
 * Sheds unary calls that would only wait. One organization's calls of one RPC are a lane, and a lane is judged by
 * itself, so that whoever causes the load bears it.
 */
export class Load {
  /** When each call entered, oldest first. */
  readonly #lanes = new Map<string, Map<Call, number>>();
  #count = 0;

  constructor(private readonly limits: Config['load']) {}

  /** Gives the way to leave, which can be taken more than once. */
  enter(call: Call): () => void {
    const name = `${call.identified?.organizationId}${call.endpoint.name}`;
    const [lane = new Map<Call, number>(), now] = [this.#lanes.get(name), performance.now()];
    if (this.#isFull(lane) || this.#isLate(lane, now))
      throw serverBusy(`calls of ${call.endpoint.method.name}`);
    this.#lanes.set(name, lane.set(call, now));
    this.#count++;
    return () => {
      if (!lane.delete(call)) return;
      this.#count--;
      if (lane.size === 0) this.#lanes.delete(name);
    };
  }

  /** From half on, a lane gets no more than its share, with one left for a newcomer. */
  #isFull({ size }: Map<Call, number>): boolean {
    const { maxCalls } = this.limits;
    return (
      this.#count >= maxCalls || (this.#count >= maxCalls / 2 && size >= maxCalls / (this.#lanes.size + 1))
    );
  }

  #isLate(lane: Map<Call, number>, now: number): boolean {
    return lane.size >= minQueueLength && now - (lane.values().next().value ?? now) > this.limits.maxWaitMs;
  }
}
