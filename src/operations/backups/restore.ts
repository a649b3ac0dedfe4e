import type { z } from 'zod';
import type { EncryptionKey } from '../../platform/config/parsers.js';
import { lockIds } from '../../platform/database/locks.js';
import { inLongTransaction, type Run } from '../../platform/database/long-transaction.js';
import { findMissing, readMigrations, selectApplied } from '../../platform/database/migrate.js';
import { StartError } from '../../platform/errors.js';
import { prepareEngine } from '../../platform/jobs/engine.js';
import { findKeyFault } from '../../platform/secrets/open-keyring.js';
import { readArchive } from './archive.js';
import type { Stores } from './backup.js';
import { beginLoading } from './loading.js';
import { type Manifest, manifestSchema, type Totals, totalsSchema } from './manifest.js';

interface Receiver {
  rows(table: string, lines: string[]): Promise<void>;
  blob(key: string, bytes: Buffer): Promise<void>;
}

/** Reads a backup's manifest, and refuses one that this build cannot open. */
export async function inspect(path: string): Promise<Manifest> {
  const entries = readArchive(path);
  const { value: first } = await entries.next().finally(() => entries.return());
  const manifest = first?.name === 'manifest.json' && parse(manifestSchema, first.content);
  if (!manifest) throw new StartError(`${path} is no backup of Mandate, or is one of a newer release.`);
  const [last, newest] = [manifest.migrations.at(-1), readMigrations().at(-1)];
  if (Number(last?.version) > Number(newest?.version))
    throw new StartError(
      `A newer Mandate has made this backup (${last?.name}). Restore it with that release.`,
    );
  findMissing(manifest.migrations);
  return manifest;
}

export function findKeyFaultOf(manifest: Manifest, keys: readonly EncryptionKey[]): string | undefined {
  return findKeyFault(
    manifest.keys.map(({ id, fingerprint }) => ({ id, fingerprint: Buffer.from(fingerprint, 'base64') })),
    keys,
  );
}

/** Reads all of it, and keeps nothing. */
export function verify(path: string): Promise<Totals> {
  return unpack(path, { rows: async () => {}, blob: async () => {} });
}

/**
 * Fills a database that Mandate has never run on, in one transaction.
 * @param beforeCommit for what the restored data cannot do without
 */
export async function restore(
  { databasePool: pool, blobs, log }: Stores,
  path: string,
  manifest: Manifest,
  beforeCommit: () => void,
) {
  await inLongTransaction(pool, requireEmpty);
  await prepareEngine(pool, log);
  return inLongTransaction(pool, async (run) => {
    await requireEmpty(run);
    const { add, finish, strangers } = await beginLoading(run, manifest);
    const totals = await unpack(path, { rows: add, blob: (key, bytes) => blobs.put(key, bytes) });
    await finish();
    beforeCommit();
    return { ...totals, strangers };
  });
}

/** Until the transaction ends, no node or other restore can begin on it. */
async function requireEmpty(run: Run): Promise<void> {
  await run('select pg_advisory_xact_lock($1)', [lockIds.migrations]);
  if ((await selectApplied(run)).length > 0)
    throw new StartError(
      'Mandate has run on this database, and a restore replaces nothing. Name a new MANDATE_DATA_DIR, or an empty database in DATABASE_URL.',
    );
}

async function unpack(path: string, receiver: Receiver): Promise<Totals> {
  let [rowCount, blobCount] = [0, 0];
  let totals: Totals | undefined;
  for await (const { name, content } of readArchive(path)) {
    const [, table, key] = /^(?:tables\/(.+)\/\d+\.jsonl|blobs\/([\w-]+\/[\w-]+))$/.exec(name) ?? [];
    if (name === 'totals.json') totals = parse(totalsSchema, content);
    else if (table) {
      const lines = content.toString().trimEnd().split('\n');
      await receiver.rows(table, lines);
      rowCount += lines.length;
    } else if (key) {
      await receiver.blob(key, content);
      blobCount++;
    }
  }
  if (totals?.rowCount !== rowCount || totals.blobCount !== blobCount)
    throw new StartError(`${path} is not whole.`);
  return totals;
}

function parse<Schema extends z.ZodType>(schema: Schema, content: Buffer): z.output<Schema> | undefined {
  try {
    return schema.parse(JSON.parse(content.toString()));
  } catch {
    return undefined;
  }
}
