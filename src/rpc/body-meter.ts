import type { RequestMemory } from './request-memory.js';

/** Less than this is about what a call's connection and headers take anyway. */
const freeBytes = 16 * 1024;

/** Counts one call's request against the node's memory, from its first bytes until its handler has returned. */
export class BodyMeter {
  #heldBytes = 0;
  #isReleased = false;

  constructor(
    private readonly memory: RequestMemory,
    private readonly organizationId: string,
  ) {}

  /** It throws if there is no room. */
  growTo(bytes: number): void {
    if (bytes <= Math.max(freeBytes, this.#heldBytes) || this.#isReleased) return;
    this.memory.take(this.organizationId, bytes - this.#heldBytes);
    this.#heldBytes = bytes;
  }

  release(): void {
    if (this.#heldBytes > 0) this.memory.giveBack(this.organizationId, this.#heldBytes);
    [this.#heldBytes, this.#isReleased] = [0, true];
  }
}
