import { join } from 'node:path';
import { BackupService, CreateBackupResponseSchema } from '../../../gen/mandate/operations/v1/backup_pb.js';
import { eventOf } from '../../audit/index.js';
import { ApiError, StartError, serverBusy } from '../../platform/errors.js';
import type { Platform } from '../../platform/platform.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';

export function backupEndpoints(platform: Platform): Endpoint[] {
  let isBusy = false;
  return implement(BackupService, {
    async createBackup(_, call, sink) {
      sink.isFinite = true;
      if (isBusy) throw serverBusy('backups');
      isBusy = true;
      try {
        await platform.db
          .transaction()
          .execute((trx) => eventOf(trx, call, { resource: 'backup' }).execute());
        const path = join(platform.folder.path, 'backup.tar.gz');
        const { keyIds, ...totals } = await (await import('./backup.js')).backUp(platform, path, call.signal);
        const counts = {
          rowCount: BigInt(totals.rowCount),
          blobCount: BigInt(totals.blobCount),
          missingBlobCount: BigInt(totals.missingBlobCount),
        };
        await sink.send(CreateBackupResponseSchema, { path, keyIds, ...counts });
        await sink.released();
      } catch (error) {
        throw error instanceof StartError ? new ApiError('BACKUP_FAILED', error.message) : error;
      } finally {
        isBusy = false;
      }
    },
  });
}
