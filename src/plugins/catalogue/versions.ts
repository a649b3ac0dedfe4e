import type { Database } from '../../platform/database/database.js';
import { lockName } from '../../platform/database/locks.js';
import { ApiError, formatCount, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Platform } from '../../platform/platform.js';
import { requirePermission, requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Resource } from '../../rpc/authorization/resource.js';
import type { Call, Change } from '../../rpc/call.js';
import { type Owner, removeCredential, type Writing } from '../../vault/index.js';
import { topicOf } from './catalogue.js';
import { type StoredEntry, toEntry } from './entry.js';
import {
  deleteVersion,
  disableVersions,
  insertVersion,
  type NewVersion,
  type PluginRow,
  selectNamedVersion,
  selectTotals,
  selectVersion,
  updateVersion,
} from './queries.js';

const maxVersions = 1000;

export const toResource = (pid: string): Resource => ({ type: 'plugin', id: pid });

/** The layer that a call asks to change, if it may. */
export function chooseOwner(call: Call, isSystem: boolean): Owner {
  if (!isSystem) return call.caller.organizationId;
  requirePermission(call, 'system:manage', "change the system's plugins");
  return null;
}

export async function getVersion(db: Database, call: Call, id: string): Promise<StoredEntry> {
  const entry = await findVersion(db, call, id);
  requirePermissionOn(call, 'plugins:read', toResource(entry.pid));
  return entry;
}

export async function getVersionToChange(db: Database, call: Call, id: string): Promise<StoredEntry> {
  const entry = await findVersion(db, call, id);
  requirePermissionOn(call, 'plugins:write', toResource(entry.pid));
  chooseOwner(call, !entry.stored.organization_id);
  return entry;
}

/** Adds a version as the last of its pid, in place of one of the same name. */
export async function addVersion(
  { config }: Platform,
  writing: Writing,
  values: Omit<NewVersion, 'id' | 'creator_user_id'>,
): Promise<StoredEntry> {
  const { trx, caller } = writing;
  const { organization_id: owner, pid, version } = values;
  await lockLayer(writing, owner);
  const replaced = await selectNamedVersion(trx, owner, pid, version);
  if (replaced) await removeVersion(writing, replaced);
  const row = await insertVersion(trx, { ...values, id: newId(), creator_user_id: caller.effectiveUserId });
  const { count, bytes } = await selectTotals(trx, owner);
  const maxBytes = config.plugins.maxOrganizationBytes;
  if (count > maxVersions || bytes > maxBytes)
    throw new ApiError(
      'CAP_REACHED',
      `A catalogue can have ${formatCount(maxVersions)} versions of plugins, and ${formatCount(maxBytes)} bytes of archives. Disable some, and remove them with PurgePlugin.`,
    );
  return toEntry(row);
}

/** Commits a change to a version, which no other call changes meanwhile. */
export function changeVersion(
  call: Call,
  id: string,
  change: (writing: Writing, entry: StoredEntry) => Promise<StoredEntry>,
): Promise<StoredEntry> {
  return call.commit(describeVersion, async (trx, announce) => {
    const writing = { trx, announce, caller: call.caller };
    await lockLayer(writing, (await getVersionToChange(trx, call, id)).stored.organization_id);
    return change(writing, await findVersion(trx, call, id));
  });
}

export function setDisabled(call: Call, id: string, disabled: boolean): Promise<StoredEntry> {
  return changeVersion(call, id, async ({ trx }, { stored }) =>
    toEntry(await updateVersion(trx, stored, { disabled })),
  );
}

export function deletePlugin(call: Call, id: string): Promise<StoredEntry> {
  return changeVersion(call, id, async ({ trx }, entry) => {
    await disableVersions(trx, entry.stored.organization_id, entry.pid);
    return { ...entry, stored: { ...entry.stored, disabled: true } };
  });
}

export function purgeVersion(call: Call, id: string): Promise<StoredEntry> {
  return changeVersion(call, id, async (writing, entry) => {
    if (!entry.stored.disabled)
      throw new ApiError(
        'PLUGIN_ENABLED',
        `Version ${entry.version} of ${entry.pid} is enabled. Disable it first.`,
      );
    await removeVersion(writing, entry.stored);
    return entry;
  });
}

export function describeVersion({ id, pid, version, digest, hosts, stored }: StoredEntry): Change {
  const { disabled, organization_id } = stored;
  return {
    resource: `plugin/${pid}`,
    details: { id, version, digest, hosts: [...hosts], disabled, system: !organization_id },
  };
}

async function findVersion(db: Database, { caller }: Call, id: string): Promise<StoredEntry> {
  const row = await selectVersion(db, [caller.organizationId, null], id);
  if (!row) throw notFound('plugin', id);
  return toEntry(row);
}

async function lockLayer({ trx, announce }: Writing, owner: Owner): Promise<void> {
  await lockName(trx, topicOf(owner));
  announce(topicOf(owner));
}

async function removeVersion(writing: Writing, row: Pick<PluginRow, 'id' | 'credential_id'>) {
  await deleteVersion(writing.trx, row);
  if (row.credential_id) await removeCredential(writing, row.credential_id);
}
