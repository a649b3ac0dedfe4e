import { type Log, throttledWarning } from '../log.js';
import type { Client } from '../redis/connection.js';
import { loadScript, rethrowRedisError, type Script } from '../redis/script.js';
import type { Counters, Tally, WindowSet } from './counters.js';
import { Watchdog } from './watchdog.js';

export class RedisCounters implements Counters {
  readonly technology = 'redis';
  readonly #count: Script<number[]>;
  readonly #giveBack: Script<number>;
  readonly #watchdog: Watchdog;

  constructor(
    private readonly client: Client,
    private readonly prefix: string,
    log: Log,
  ) {
    this.#watchdog = new Watchdog(throttledWarning(log, 'Calls pass uncounted because Redis fails'));
    this.#count = loadScript(client, new URL('./count.lua', import.meta.url));
    this.#giveBack = loadScript(client, new URL('./give-back.lua', import.meta.url));
  }

  async count(set: WindowSet, amount: number, onLate?: (tally: Tally) => void): Promise<Tally | undefined> {
    if (this.client.status !== 'ready' || this.#watchdog.hasGivenUp) return undefined;
    const request = this.#count([this.#key(set.owner)], [amount, set.spec]);
    const reply = await this.#watchdog.guard(request, onLate && ((late) => onLate(toTally(set, late))));
    return reply && toTally(set, reply);
  }

  /** It is sent to a silent Redis too, which may only be busy. The socket's timeout bounds how many wait. */
  async giveBack(owner: string, onlyWindow = ''): Promise<void> {
    if (this.client.status === 'ready')
      await this.#watchdog.guard(this.#giveBack([this.#key(owner)], [onlyWindow]));
  }

  async reset(owner: string): Promise<void> {
    await this.client.del(this.#key(owner)).catch(rethrowRedisError);
  }

  #key(owner: string): string {
    return `${this.prefix}:counters:{${owner}}`;
  }
}

function toTally({ windows }: WindowSet, reply: readonly number[]): Tally {
  return {
    admitted: reply[0] === 1,
    counts: windows.map((_, index) => reply[2 * index + 1] ?? 0),
    resetsInMs: windows.map((_, index) => reply[2 * index + 2] ?? 0),
  };
}
