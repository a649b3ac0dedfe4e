import { buffer } from 'node:stream/consumers';
import { Cleanup } from '../../platform/cleanup.js';
import { hasTable, inLongTransaction, type Run } from '../../platform/database/long-transaction.js';
import { hasColumn, selectTables, type Table } from '../../platform/database/tables.js';
import { StartError } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Platform } from '../../platform/platform.js';
import { repeat } from '../../platform/repeat.js';
import { type Add, writeArchive } from './archive.js';
import { describe, type Totals } from './manifest.js';

export type Stores = Pick<Platform, 'databasePool' | 'blobs' | 'log'>;

const partBytes = 4 * 1024 * 1024;
const leaseMs = 600_000;
/** Of the nodes that run now, or made anew by a restore. */
const leftOut = new Set(['job_nodes', 'backups_under_way', 'mandate_migrations']);

/** Writes the database as it is at one moment, and the blobs that it names then. Nodes can go on meanwhile. */
export async function backUp(
  stores: Stores,
  path: string,
  signal?: AbortSignal,
): Promise<Totals & { keyIds: string[] }> {
  const cleanup = new Cleanup();
  try {
    await keepBlobs(stores, cleanup);
    return await writeArchive(path, async (addEntry) => {
      const add: Add = (name, content) => {
        signal?.throwIfAborted();
        return addEntry(name, content);
      };
      const { keyIds, rowCount, blobKeys } = await inLongTransaction(
        stores.databasePool,
        (run) => addDatabase(run, add),
        'isolation level repeatable read read only',
      );
      let blobCount = 0;
      for (const key of blobKeys) {
        const parts = await stores.blobs.open(key, signal);
        if (!parts) continue;
        await add(`blobs/${key}`, await buffer(parts));
        blobCount++;
      }
      const totals = { rowCount, blobCount, missingBlobCount: blobKeys.length - blobCount };
      await add('totals.json', JSON.stringify(totals));
      return { ...totals, keyIds };
    });
  } finally {
    await cleanup.close();
  }
}

/** Has the nodes delete none until the cleanup. */
async function keepBlobs({ databasePool: pool, log }: Stores, cleanup: Cleanup): Promise<void> {
  const has = (table: string) => inLongTransaction(pool, (run) => hasTable(run, table));
  if (!(await has('dbos.workflow_status')))
    throw new StartError(
      'Mandate has never run on this database. Give this command the settings of the nodes.',
    );
  // An earlier release's has no such table.
  if (!(await has('backups_under_way'))) return;
  const id = newId();
  const renew = () =>
    pool.query(
      `insert into backups_under_way values ($1, now() + interval '${leaseMs} ms')
        on conflict (id) do update set expires_at = excluded.expires_at`,
      [id],
    );
  await renew();
  cleanup.add({
    close: () =>
      pool.query('delete from backups_under_way where id = $1 or expires_at < now()', [id]).catch(() => {}),
  });
  cleanup.add(repeat('keep the blobs for a backup', leaseMs / 10, log, renew));
}

async function addDatabase(run: Run, add: Add) {
  await run("set local datestyle = 'ISO'");
  const tables = (await selectTables(run)).filter(
    (table) => !leftOut.has(table.name) && (!isOfJobs(table) || hasColumn(table, 'workflow_uuid')),
  );
  const manifest = await describe(run, tables);
  await add('manifest.json', JSON.stringify(manifest, null, 2));
  let rowCount = 0;
  for (const table of tables) rowCount += await addTable(run, table, add);
  const naming = tables.filter((table) => hasColumn(table, 'blob_key'));
  const blobs = await run<{ blob_key: string }>(
    naming.map(({ name }) => `select blob_key from ${name} where blob_key is not null`).join(' union '),
  );
  return {
    rowCount,
    keyIds: manifest.keys.map(({ id }) => id),
    blobKeys: blobs.map(({ blob_key }) => blob_key),
  };
}

async function addTable(run: Run, table: Table, add: Add): Promise<number> {
  const texts = table.columns.map(({ name }) => `${name}::text`).join();
  const unfinished = isOfJobs(table) ? 'where workflow_uuid in (select id from jobs)' : '';
  await run(
    `declare dump no scroll cursor for select array_to_json(array[${texts}])::text as line from ${table.name} ${unfinished}`,
  );
  let [count, part, text] = [0, 0, ''];
  for (let isDone = false; !isDone; ) {
    const rows = await run<{ line: string }>(`fetch ${table.hasLargeValues ? 20 : 2000} from dump`);
    for (const { line } of rows) text += `${line}\n`;
    count += rows.length;
    isDone = rows.length === 0;
    if (text.length < (isDone ? 1 : partBytes)) continue;
    await add(`tables/${table.name}/${part++}.jsonl`, text);
    text = '';
  }
  await run('close dump');
  return count;
}

function isOfJobs({ name }: Table): boolean {
  return name.startsWith('dbos.');
}
