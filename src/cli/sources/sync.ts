import { setTimeout as sleep } from 'node:timers/promises';
import { create } from '@bufbuild/protobuf';
import {
  type Sync,
  SyncCountsSchema,
  SyncErrorSchema,
  SyncPhase,
  SyncSchema,
  SyncStatus,
} from '../../../gen/mandate/sources/v1/sync_pb.js';
import type { Connection } from '../connection.js';
import { everyItem, formatTime } from '../lists.js';
import { asJson, Mistake, print, printable } from '../output.js';
import { Progress } from '../progress.js';

interface SyncOptions {
  readonly full?: boolean;
  readonly wait: boolean;
}

const pollMs = 500;

/** It fails if the sync does, or any file. */
export async function runSync(
  connection: Connection,
  id: string,
  { full, wait }: SyncOptions,
): Promise<void> {
  const { client, json } = connection;
  const started = await client.source.syncSource({ id, full });
  const progress = new Progress(json);
  if (started.alreadyRunning)
    progress.note('A sync is under way already, and no other has been started.', { alreadyRunning: true });
  let sync = started.sync as Sync;
  if (!wait) return print(json ? asJson(SyncSchema, sync) : sync.id);
  try {
    while (!sync.endTime) {
      show(progress, sync);
      await sleep(pollMs);
      const { waitTime } = sync;
      sync = (await client.source.getSync({ id: sync.id })).sync as Sync;
      const until = formatTime(sync.waitTime);
      if (until && !waitTime) progress.note(`It has to wait until ${until}.`, { waitTime: until });
    }
  } finally {
    progress.end();
  }
  await report(connection, sync);
}

function show(progress: Progress, { phase, counts = create(SyncCountsSchema) }: Sync): void {
  const { listed, due, added, updated, renamed, failed } = counts;
  if (phase === SyncPhase.LISTING) progress.begin('Listing', listed, listed);
  else
    progress.begin(
      phase === SyncPhase.INDEXING ? 'Indexing' : 'Fetching',
      due,
      Math.min(due, added + updated + renamed + failed),
    );
}

async function report({ client, json }: Connection, sync: Sync): Promise<void> {
  const counts = sync.counts ?? create(SyncCountsSchema);
  const errors = everyItem(async (page) => {
    const reply = await client.source.listSyncErrors({ ...page, syncId: sync.id });
    return [reply.errors, reply.nextPageToken];
  });
  for await (const error of errors)
    await print(json ? asJson(SyncErrorSchema, error) : printable(`${error.path}: ${error.message}`));
  const done = (['added', 'updated', 'renamed', 'deleted', 'skipped', 'failed'] as const).flatMap((name) =>
    counts[name] ? `${counts[name].toLocaleString('en-US')} ${name}` : [],
  );
  await print(json ? asJson(SyncSchema, sync) : `${done.join(', ') || 'Nothing has changed'}.`);
  if (sync.status === SyncStatus.CANCELLED) throw new Mistake('The sync was cancelled.');
  if (sync.status === SyncStatus.FAILED)
    throw new Mistake(`${printable(sync.failureMessage)} (${sync.failureReason})`);
  if (counts.failed > 0) throw new Mistake('Not every file could be synced.');
}
