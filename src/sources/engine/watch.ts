import { Code } from '@connectrpc/connect';
import { ApiError } from '../../platform/errors.js';
import { repeat } from '../../platform/repeat.js';
import type { SourceRow } from '../setup/queries.js';
import { sourceResource } from '../setup/visibility.js';
import type { Sources } from '../sources.js';
import { progressOf, starterOfSync, tellProgress } from '../syncs/progress.js';
import { type SyncRow, selectSync } from '../syncs/queries.js';
import { Superseded } from './turn.js';

const intervalMs = 500;

/** Reports a turn's progress. Its signal aborts when the sync is cancelled, its starter loses the right, or the node stops. */
export function watch(sources: Sources, source: SourceRow, sync: SyncRow) {
  const { db, log, stopping } = sources;
  const controller = new AbortController();
  // On Node 20, `AbortSignal.any` would leave a trace of each turn on the node's signal.
  const stop = () => controller.abort(stopping.reason);
  if (stopping.aborted) stop();
  stopping.addEventListener('abort', stop);
  let told = '';
  let isClosed = false;
  const chore = repeat('watch a sync', intervalMs, log, async () => {
    const present = await selectSync(db, sync.organization_id, sync.id);
    if (isClosed) return;
    if (present?.job_id !== sync.job_id) return controller.abort(new Superseded());
    const progress = JSON.stringify(progressOf(present));
    if (progress !== told) await tellProgress(sources, source, present);
    told = progress;
    await requireStarter(sources, source, sync).catch((error) => controller.abort(error));
  });
  return {
    signal: controller.signal,
    close(): Promise<void> {
      isClosed = true;
      stopping.removeEventListener('abort', stop);
      return chore.close();
    },
  };
}

export async function requireStarter({ starters }: Sources, source: SourceRow, sync: SyncRow): Promise<void> {
  await starters
    .require(starterOfSync(sync), 'sources:sync', sourceResource(source), 'sync it')
    .catch((error) => {
      if (!(error instanceof ApiError) || error.code === Code.Unavailable) throw error;
      const [who, cure] = sync.is_scheduled
        ? ['set the schedule', ' Set the schedule again, to have it run as you.']
        : ['started the sync', ''];
      throw new ApiError(error.reason, `Whoever ${who} is refused now: "${error.message}"${cure}`);
    });
}
