import { sql } from 'kysely';
import type { Database, Transaction } from '../database/database.js';

/** A node that is further behind than this drops its caches whole. */
const keptAnnouncements = 10_000;
const pageSize = 1000;

/** Locks the clock until the commit, so it should be a transaction's last statement. */
export async function insertAnnouncement(trx: Transaction, topics: readonly string[]): Promise<void> {
  await sql`
    with clock as (update announcement_clock set version = version + 1 returning version),
      pruned as (delete from announcements where version <= (select version from clock) - ${keptAnnouncements})
    insert into announcements select version, ${topics}::text[] from clock`.execute(trx);
}

export async function selectVersion(db: Database): Promise<number> {
  const { version } = await db.selectFrom('announcement_clock').select('version').executeTakeFirstOrThrow();
  return Number(version);
}

/** The newest announcements past a version, newest first. */
export function selectAnnouncements(db: Database, afterVersion: number) {
  return db
    .selectFrom('announcements')
    .selectAll()
    .where('version', '>', String(afterVersion))
    .orderBy('version', 'desc')
    .limit(pageSize)
    .execute();
}
