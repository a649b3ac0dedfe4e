import { sql } from 'kysely';
import type { Database } from '../platform/database/database.js';
import {
  isPermitted,
  keepPermitted,
  requirePermission,
  requirePermissionOn,
} from '../rpc/authorization/authorize.js';
import type { Call } from '../rpc/call.js';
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
