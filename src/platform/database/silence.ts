import pg from 'pg';
import type { Log } from '../log.js';
import { databaseSilent } from './faults.js';

// Counted in turns rather than by the clock, so that a stall of this process is no outage.
const turnMs = 500;
const turnsUntilProbe = 2;
/** Fewer than a query waits for a connection, so that by then it is known why. */
const turnsUntilLost = 8;

/**
 * Tells a server that has gone silent, as behind a broken network, from one that is busy. When no connection of the pool
 * has had an answer for a while, it tries a new one. If that gets none either, all are closed, and nothing waits for them.
 */
export class SilenceWatch {
  readonly #clients = new Set<pg.PoolClient>();
  readonly #timer = setInterval(() => this.#takeTurn(), turnMs).unref();
  #silentTurns = 0;
  #isProbing = false;

  constructor(
    private readonly pool: pg.Pool,
    private readonly log: Log,
  ) {
    pool.on('acquire', (client) => {
      if (!this.#clients.has(client)) this.#clients.add(client.on('drain', () => this.#hear()));
    });
    pool.on('remove', (client) => this.#clients.delete(client));
  }

  get isLost(): boolean {
    return this.#silentTurns >= turnsUntilLost;
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #hear(): void {
    if (this.isLost) this.log.info('PostgreSQL answers again');
    this.#silentTurns = 0;
  }

  #takeTurn(): void {
    const isAwaited = this.isLost || this.pool.idleCount < this.pool.totalCount;
    this.#silentTurns = isAwaited ? this.#silentTurns + 1 : 0;
    if (this.#silentTurns >= turnsUntilProbe && !this.#isProbing) void this.#probe();
    if (this.#silentTurns !== turnsUntilLost) return;
    this.log.warn('PostgreSQL is silent; refusing what needs it until it answers');
    for (const client of this.#clients) client.connection.stream.destroy(databaseSilent());
  }

  async #probe(): Promise<void> {
    this.#isProbing = true;
    const client = new pg.Client(this.pool.options).on('error', () => {});
    try {
      await client.connect();
      this.#hear();
    } catch (error) {
      // Such as that it has too many connections.
      if (error instanceof pg.DatabaseError) this.#hear();
    } finally {
      this.#isProbing = false;
      await client.end();
    }
  }
}
