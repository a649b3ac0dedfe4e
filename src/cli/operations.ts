import { access, constants, copyFile, rename, rm, stat } from 'node:fs/promises';
import { dirname, resolve, sep } from 'node:path';
import type { Command } from 'commander';
import { withConnection } from './connection.js';
import { Mistake, print, printable } from './output.js';

type Offline = typeof import('../operations/offline.js');

const maxNamesShown = 10;

/** These take a node's own settings from the environment, and reach its stores themselves. */
export function addOperationCommands(program: Command): void {
  program
    .command('doctor')
    .description('check the settings in the environment and every store, and say how to mend each fault')
    .action((_, command: Command) =>
      withOffline((offline) => doctor(offline, command.optsWithGlobals().json)),
    );
  program
    .command('backup')
    .description('write the database and the files, as of one moment, to one file; nodes can keep running')
    .argument('<file>', 'such as mandate.tar.gz')
    .option('--keys <file>', 'also write the encryption keys, to a file of their own')
    .action((file: string, _, command: Command) => withOffline((offline) => backUp(offline, file, command)));
  program
    .command('restore')
    .description('fill new stores from a backup, embedded or not, whichever it was made of')
    .argument('<file>')
    .option('--keys <file>', 'the encryption keys, if they are not in the environment')
    .option('--dry-run', 'only check the keys and the file, and say what would come back')
    .action((file: string, _, command: Command) => withOffline((offline) => restore(offline, file, command)));
}

async function withOffline(work: (offline: Offline) => Promise<void>): Promise<void> {
  const offline = await import('../operations/offline.js');
  await work(offline).catch((error) => {
    throw error instanceof offline.StartError ? new Mistake(error.message) : error;
  });
}

async function doctor({ diagnose }: Offline, json: boolean): Promise<void> {
  let faultCount = 0;
  for await (const finding of diagnose(process.env)) {
    const { level, subject, message } = finding;
    if (level === 'fault') faultCount++;
    await print(json ? JSON.stringify(finding) : `${level.padEnd(8)} ${subject.padEnd(12)} ${message}`);
  }
  if (faultCount > 0) throw new Mistake(`Faults to mend: ${faultCount}.`);
}

async function requireWritable(path: string): Promise<void> {
  if (path === '') throw new Mistake('The name of the file is empty.');
  // With a separator at its end, only a folder is found.
  await access(dirname(path) + sep, constants.W_OK).catch(({ message }) => {
    throw new Mistake(`${path} cannot be written: ${message}.`);
  });
  if (path.endsWith(sep) || path.endsWith('/') || (await stat(path).catch(() => undefined))?.isDirectory())
    throw new Mistake(`${path} is a folder. Name a file in it.`);
}

async function backUp({ backUpTo, exportKeys }: Offline, wanted: string, command: Command): Promise<void> {
  const { keys, json } = command.optsWithGlobals<{ keys?: string; json?: boolean }>();
  if (keys && resolve(keys) === resolve(wanted)) throw new Mistake('The keys need a file of their own.');
  for (const path of keys ? [wanted, keys] : [wanted]) await requireWritable(path);
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.on(signal, () => stop.abort(new Mistake('Stopped, with no backup.')));
  const draft = `${wanted}.${process.pid}`;
  const write = async () =>
    (await backUpTo(process.env, draft, stop.signal)) ?? askNode(draft, command, stop.signal);
  const made = await write().catch((error) => Promise.reject(stop.signal.reason ?? error));
  // One that lacks something must not replace one that is whole.
  const file = made.missingBlobCount > 0 ? `${wanted}.incomplete` : wanted;
  await rename(draft, file).catch(({ message }) => {
    throw new Mistake(`The backup is in ${draft}, and cannot be moved: ${message}.`);
  });
  if (keys) await exportKeys(process.env, file, keys);
  const whereKeys = keys
    ? `They are in ${keys}: keep that apart from the backup.`
    : 'They are not in it: --keys writes them to another file.';
  await print(
    json
      ? JSON.stringify({ file, ...made })
      : `Wrote ${file}. ${describeTotals(made)}\nEncryption keys that a restore needs: ${made.keyIds.join(', ') || 'none'}. ${whereKeys}`,
  );
  if (made.missingBlobCount > 0)
    throw new Mistake(
      `The store lacks ${made.missingBlobCount} of the blobs. Give this command the nodes' MANDATE_DATA_DIR or MANDATE_S3_BUCKET.`,
    );
}

/** The embedded database has only one user at a time. */
async function askNode(file: string, command: Command, signal: AbortSignal) {
  const made = { keyIds: [''], rowCount: 0, blobCount: 0, missingBlobCount: 0 };
  await withConnection(
    command,
    async ({ client }) => {
      for await (const { path, keyIds, rowCount, blobCount, missingBlobCount } of client.backup.createBackup(
        {},
        { signal },
      )) {
        if (!path) continue;
        Object.assign(made, {
          keyIds,
          rowCount: Number(rowCount),
          blobCount: Number(blobCount),
          missingBlobCount: Number(missingBlobCount),
        });
        await move(path, file).catch(({ message }) => {
          throw new Mistake(`The backup is in ${path}, and cannot be moved: ${message}.`);
        });
      }
    },
    { isOfOperator: true },
  );
  return made;
}

async function move(from: string, to: string): Promise<void> {
  await rename(from, to).catch(async (error) => {
    if (error.code !== 'EXDEV') throw error;
    await copyFile(from, to);
    await rm(from);
  });
}

async function restore({ restoreFrom }: Offline, file: string, command: Command): Promise<void> {
  const {
    keys,
    json,
    dryRun = false,
  } = command.optsWithGlobals<{ keys?: string; json?: boolean; dryRun?: boolean }>();
  const found = await restoreFrom(process.env, file, { keysPath: keys, isDryRun: dryRun });
  if (dryRun && found.missingBlobCount > 0)
    throw new Mistake(
      `It can be restored, but lacks ${found.missingBlobCount} of its blobs, which were missing when it was made.`,
    );
  if (json) return print(JSON.stringify(found));
  const live = Object.entries(found.live).flatMap(([kind, { count, names }]) => [
    `  ${kind}: ${count}`,
    ...names.slice(0, maxNamesShown).map((name) => `    ${printable(name)}`),
    ...(count > maxNamesShown ? ['    … (--json has more)'] : []),
  ]);
  const lines = [
    `${dryRun ? 'The keys fit, and the file is whole. It is' : 'Restored'} the backup of ${found.createTime}. ${describeTotals(found)}`,
    'These come back as they were then. Revoke again what has been revoked since; jobs go on from their last step:',
    ...live,
    found.missingBlobCount > 0 && `Blobs that were missing when it was made: ${found.missingBlobCount}.`,
    found.strangers.length > 0 &&
      `Tables that are not Mandate's, and are left out: ${printable(found.strangers.join(', '))}.`,
    !found.isEmbedded && keys && `Give every node MANDATE_ENCRYPTION_KEYS_FILE, with the content of ${keys}.`,
    'The admin key of that time works, but its file is not restored. Put admin.key into the data folder, or start with a new MANDATE_ADMIN_KEY.',
  ];
  await print(lines.filter(Boolean).join('\n'));
}

function describeTotals({ rowCount, blobCount }: { rowCount: number; blobCount: number }): string {
  return `Rows: ${rowCount.toLocaleString('en')}. Blobs: ${blobCount.toLocaleString('en')}.`;
}
