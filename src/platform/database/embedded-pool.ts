import type { PGlite } from '@electric-sql/pglite';
import { createPgConfig } from '@electric-sql/pglite/node-postgres';
import pg from 'pg';
import { keepPlans } from './kept-plans.js';

/** Parse, Bind, Describe, Execute and Close, whose answers a client awaits only after a Sync or a Flush. */
const partsOfQuery = new Set(Buffer.from('PBDEC'));

/** A pool of PGlite's one session. */
export function createPool(pglite: PGlite): pg.Pool {
  // The pool replaces a client whose query has failed. Were they to share a connection, its end would end the new one.
  class Client extends pg.Client {
    constructor() {
      super(createPgConfig(takingWholeQueries(pglite)));
    }
  }
  return new pg.Pool({
    Client,
    max: 1,
    idleTimeoutMillis: 0,
    // It turns a query made beside its own transaction, a deadlock, into an error.
    connectionTimeoutMillis: 30_000,
    async onConnect(client) {
      keepPlans(client);
      // The session outlives the clients, and a server would have rolled back what the last one left open.
      if (pglite.isInTransaction()) await client.query('rollback');
    },
  });
}

/** Entering PGlite once for a query, and not for each of its messages, saves a third of a short one's time. */
function takingWholeQueries(pglite: PGlite): PGlite {
  const parts: Uint8Array[] = [];
  const facade: Pick<PGlite, 'waitReady' | 'execProtocolStream'> = {
    waitReady: pglite.waitReady,
    async execProtocolStream(message, options) {
      parts.push(message);
      if (partsOfQuery.has(message[0] ?? 0)) return [];
      return pglite.execProtocolStream(Buffer.concat(parts.splice(0)), options);
    },
  };
  // A connection uses no more of it.
  return facade as PGlite;
}
