import { create } from '@bufbuild/protobuf';
import { sql } from 'kysely';
import { FileService } from '../../gen/mandate/knowledge/v1/file_pb.js';
import type { Database } from '../platform/database/database.js';
import {
  isPermitted,
  keepPermitted,
  requirePermission,
  requirePermissionOn,
} from '../rpc/authorization/authorize.js';
import { decide } from '../rpc/authorization/decision.js';
import type { Call } from '../rpc/call.js';
import type { Origin } from '../rpc/local.js';
import { selectFileFacts } from './files/queries.js';
import { always, type Condition, mayReadFile, type Reader } from './readership.js';
import { fileResource } from './resources.js';

const factsPageSize = 1000;

/** A condition on the table `files`: those that the caller may read, by their readers, the consent and the policies. */
export async function visibleFiles(db: Database, call: Call): Promise<Condition> {
  const { caller } = call;
  const byReaders = mayReadFile(caller);
  if (!caller.policies?.reads('resource') && !caller.limit?.namesResources) {
    requirePermissionOn(call, 'files:read', { type: 'file', id: '' });
    return byReaders;
  }
  // A policy cannot become SQL, so it is put to each file first.
  const ids: string[] = [];
  for (let after: string | undefined = ''; after !== undefined; ) {
    const files = await selectFileFacts(
      db,
      caller.organizationId,
      after ? sql`${byReaders} and files.id > ${after}` : byReaders,
      factsPageSize,
    );
    const permitted = await keepPermitted(call, files, (file) =>
      isPermitted(call, 'files:read', fileResource(file)),
    );
    ids.push(...permitted.map(({ id }) => id));
    after = files[factsPageSize - 1]?.id;
  }
  return sql`(${byReaders} and files.id = any(${ids}::uuid[]))`;
}

/** Those of some files that may be read now, as `GetFileContent` would judge. */
export async function findReadable(
  db: Database,
  { credential, requestId, address }: Omit<Origin, 'signal'>,
  ids: readonly string[],
): Promise<Set<string>> {
  if (ids.length === 0) return new Set();
  const [caller, method] = [await credential(), FileService.method.getFileContent];
  const condition: Condition = sql`${mayReadFile(caller)} and files.id = any(${ids}::uuid[])`;
  const files = (await selectFileFacts(db, caller.organizationId, condition, ids.length)).filter((file) => {
    const occasion = {
      requestId,
      address,
      asked: { method, message: create(method.input, { id: file.id }) },
    };
    return decide(caller, { permission: 'files:read', resource: fileResource(file), occasion }).isAllowed;
  });
  return new Set(files.map(({ id }) => id));
}

/** For a call that shows no content: a manager reaches also what they may not read. */
export function reachable(call: Call, mayRead: (reader: Reader) => Condition): Condition {
  return isPermitted(call, 'files:manage') ? always : mayRead(call.caller);
}

/** For a list, whose caller must ask for what they may not read. */
export function listed(
  call: Call,
  includeUnreadable: boolean,
  mayRead: (reader: Reader) => Condition,
): Condition {
  if (!includeUnreadable) return mayRead(call.caller);
  requirePermission(call, 'files:manage', 'list what you may not read');
  call.isWatched = true;
  return always;
}
