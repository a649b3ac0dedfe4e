import { z } from 'zod';
import type { Run } from '../../platform/database/long-transaction.js';
import { selectApplied } from '../../platform/database/migrate.js';
import type { Table } from '../../platform/database/tables.js';

const format = 1;
const maxListed = 1000;

const listing = z.object({ count: z.number(), names: z.array(z.string()) });

/** A backup's first entry. Then come `tables/<name>/<part>.jsonl`, with a row a line as its columns' texts, and `blobs/<key>`. */
export const manifestSchema = z.object({
  format: z.literal(format),
  createTime: z.string(),
  migrations: z.array(
    z.object({ version: z.number(), name: z.string(), checksum: z.string(), needs_version: z.number() }),
  ),
  keys: z.array(z.object({ id: z.string(), fingerprint: z.base64() })),
  columns: z.record(z.string(), z.array(z.string())),
  /** What a restore brings back to life. */
  live: z.record(z.string(), listing),
});

/** Its last. */
export const totalsSchema = z.object({
  rowCount: z.number(),
  blobCount: z.number(),
  missingBlobCount: z.number(),
});

export type Manifest = z.output<typeof manifestSchema>;
export type Totals = z.output<typeof totalsSchema>;

const inOrganization = `coalesce(' in ' || (select name from organizations where id = organization_id), '')`;
const nameOfUser = `(select coalesce(email, username, id::text) from users where id = user_id)`;

/** These hold for every schema that has been released. */
const liveThings = {
  'API keys': `select concat_ws(' ', prefix || '…', nullif(name, '')) || ${inOrganization} from api_keys
    where revoked_at is null and (expires_at is null or expires_at > now())`,
  logins: `select ${nameOfUser} from logins where expires_at > now()`,
  consents: `select ${nameOfUser} || ' to ' || consumer_name || ${inOrganization} from consents
    where state = 'accepted' and expires_at > now()`,
  'credentials in the vault': `select name || ${inOrganization} from credentials`,
  jobs: `select status.name || ${inOrganization} from jobs join dbos.workflow_status as status on workflow_uuid = id`,
};

export async function describe(run: Run, tables: readonly Table[]): Promise<Manifest> {
  const live: Manifest['live'] = {};
  for (const [kind, query] of Object.entries(liveThings)) {
    const rows = await run<{ name: string; count: number }>(
      `select name, (count(*) over ())::int from (${query}) as things (name) order by name limit ${maxListed}`,
    );
    live[kind] = { count: rows[0]?.count ?? 0, names: rows.map(({ name }) => name) };
  }
  return {
    format,
    createTime: new Date().toISOString(),
    migrations: await selectApplied(run),
    keys: await run(
      `select id, encode(fingerprint, 'base64') as fingerprint from encryption_keys order by id`,
    ),
    columns: Object.fromEntries(
      tables.map(({ name, columns }) => [name, columns.map((column) => column.name)]),
    ),
    live,
  };
}
