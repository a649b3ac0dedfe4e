import { sql } from 'kysely';
import type { Database } from '../platform/database/database.js';

const tables = [
  'account_links',
  'consent_tokens',
  'logins',
  'password_failures',
  'refresh_tokens',
  'registrations',
  'sign_in_states',
  'signing_keys',
] as const;
const batchSize = 1000;

/** Frees the room of what has expired. Every reader checks the time for itself. */
export async function deleteExpired(db: Database): Promise<void> {
  for (const name of tables) {
    const table = sql.table(name);
    for (let count = batchSize; count === batchSize; ) {
      const { numAffectedRows } = await sql`
        delete from ${table} where ctid = any(array(
          select ctid from ${table} where expires_at < now() limit ${batchSize} for update skip locked))`.execute(
        db,
      );
      count = Number(numAffectedRows);
    }
  }
}
