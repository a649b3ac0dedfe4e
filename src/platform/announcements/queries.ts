import { sql } from 'kysely';
import type { Database, Transaction } from '../database/database.js';

const keptAnnouncements = 10_000;
/** A node that is further behind than this drops its caches whole. */
const maxBehind = 1000;

/** Locks the clock until the commit, so it should be a transaction's last statement. */
export async function insertAnnouncement(trx: Transaction, topics: readonly string[]): Promise<void> {
  await sql`
    with clock as (update announcement_clock set version = version + 1 returning version),
      pruned as (delete from announcements where version <= (select version from clock) - ${keptAnnouncements})
    insert into announcements select version, ${topics}::text[] from clock`.execute(trx);
}

/** How far a node has read. */
export interface Position {
  /** When the server started. Another server may lack commits that the last one had, and reuse their versions. */
  readonly server: string;
  readonly version: string;
}

/** What has been announced since, oldest first, or `'all'` if that cannot be told. */
export async function selectSince(
  db: Database,
  before: Position | undefined,
): Promise<{ position: Position; topics: string[] | 'all' }> {
  const after = before?.version ?? null;
  const news = sql<string[][]>`(
    select coalesce(json_agg(topics order by version), '[]') from announcements
    where version > ${after} and announcement_clock.version - ${after} <= ${maxBehind})`;
  const { announced, ...position } = await db
    .selectFrom('announcement_clock')
    .select([
      sql<string>`extract(epoch from pg_postmaster_start_time())::text`.as('server'),
      'version',
      news.as('announced'),
    ])
    .executeTakeFirstOrThrow();
  const isWhole =
    before?.server === position.server && Number(position.version) - Number(after) === announced.length;
  return { position, topics: isWhole ? announced.flat() : 'all' };
}
