import type { Config } from '../platform/config/config.js';
import { serverBusy } from '../platform/errors.js';
import { withoutStacks } from '../platform/stacks.js';
import type { Call } from './call.js';

/** Fewer than this that are late are slow calls, and no queue. */
const minQueueLength = 32;

/** One organization's calls of one RPC. */
interface Lane {
  /** When each entered, oldest first. */
  readonly calls: Map<Call, number>;
  /** As many as it has lately got through in half of the longest wait. */
  room: number;
}

/** Sheds unary calls that would only wait. Each lane is judged by itself, so that whoever causes the load bears it. */
export class Load {
  readonly #lanes = new Map<string, Lane>();
  #count = 0;

  constructor(private readonly limits: Config['load']) {}

  /** Gives the way to leave, which can be taken more than once. */
  enter(call: Call): () => void {
    const name = `${call.identified?.organizationId}${call.endpoint.name}`;
    const lane = this.#lanes.get(name) ?? { calls: new Map(), room: Number.POSITIVE_INFINITY };
    const enteredAt = performance.now();
    if (this.#isFull(lane) || this.#isLate(lane, enteredAt))
      throw withoutStacks(() => serverBusy(`calls of ${call.endpoint.method.name}`));
    lane.calls.set(call, enteredAt);
    this.#lanes.set(name, lane);
    this.#count++;
    const ahead = lane.calls.size;
    return () => {
      if (!lane.calls.delete(call)) return;
      this.#count--;
      const share = (performance.now() - enteredAt) / (this.limits.maxWaitMs / 2);
      lane.room =
        share > 1 && ahead >= minQueueLength ? Math.max(minQueueLength, ahead / share) : lane.room + 1;
      if (lane.calls.size === 0) this.#lanes.delete(name);
    };
  }

  /** From half on, a lane gets no more than its share, with one left for a newcomer. */
  #isFull({ calls: { size } }: Lane): boolean {
    const { maxCalls } = this.limits;
    return (
      this.#count >= maxCalls || (this.#count >= maxCalls / 2 && size >= maxCalls / (this.#lanes.size + 1))
    );
  }

  #isLate({ calls, room }: Lane, now: number): boolean {
    if (calls.size >= room) return true;
    let lateCount = 0;
    for (const enteredAt of calls.values()) {
      if (now - enteredAt <= this.limits.maxWaitMs) return false;
      if (++lateCount === minQueueLength) return true;
    }
    return false;
  }
}
