import { sql } from 'kysely';
import type { Database, Transaction } from '../database/database.js';

const keptAnnouncements = 10_000;
/** A node that is this far behind drops its caches whole. */
const pageSize = 1000;

export interface Announcement {
  readonly version: string;
  /** The first is a name of its own, since versions repeat after a failover to a replica that lagged. */
  readonly topics: readonly string[];
}

/** Locks the clock until the commit, so it should be a transaction's last statement. */
export async function insertAnnouncement(trx: Transaction, topics: readonly string[]): Promise<void> {
  await sql`
    with clock as (update announcement_clock set version = version + 1 returning version),
      pruned as (delete from announcements where version <= (select version from clock) - ${keptAnnouncements})
    insert into announcements
    select version, array['announcement/' || gen_random_uuid()] || ${topics}::text[] from clock`.execute(trx);
}

export function selectNewest(db: Database): Promise<Announcement | undefined> {
  return db.selectFrom('announcements').selectAll().orderBy('version', 'desc').limit(1).executeTakeFirst();
}

/** What came after `last`, oldest first. Nothing if that is too much, or if the database no longer has `last`. */
export async function selectSince(
  db: Database,
  last: Announcement | undefined,
): Promise<Announcement[] | undefined> {
  const version = last?.version ?? '0';
  const rows = await db
    .selectFrom('announcements')
    .select([
      'version',
      sql<string[]>`case version when ${version} then topics[1:1] else topics end`.as('topics'),
    ])
    .where('version', '>=', version)
    .orderBy('version')
    .limit(pageSize)
    .execute();
  if (rows.length === pageSize) return undefined;
  if (!last) return rows;
  const [known, ...news] = rows;
  return known?.version === version && known.topics[0] === last.topics[0] ? news : undefined;
}
