import type { JsonObject } from '@bufbuild/protobuf';
import type { Timestamp } from '@bufbuild/protobuf/wkt';
import type { CredentialType } from '../../../gen/mandate/vault/v1/credential_type_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { isForeignKeyViolation, onViolation } from '../../platform/database/faults.js';
import { ApiError, invalidField, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Platform } from '../../platform/platform.js';
import type { Resource } from '../../rpc/authorization/resource.js';
import type { Announce, Call, Change } from '../../rpc/call.js';
import { type Caller, isSystemAdmin } from '../../rpc/caller.js';
import { toDate } from '../../rpc/times.js';
import { requireText } from '../../rpc/update-mask.js';
import { builtInTypes } from '../types/built-in.js';
import { findType } from '../types/types.js';
import { type CredentialData, checkData, mergeData } from './data.js';
import {
  type CredentialRow,
  deleteCredential,
  insertCredential,
  type Owner,
  selectCredential,
  selectCredentialForUpdate,
  updateCredential,
} from './queries.js';
import { openData, sealData } from './sealing.js';

const maxCredentials = 1000;

export interface CredentialSettings {
  readonly name: string;
  readonly data?: JsonObject | undefined;
  readonly environment?: string;
  readonly description?: string;
  readonly tags?: string[];
  readonly expireTime?: Timestamp | undefined;
  readonly disabled?: boolean;
}

/** A transaction of a call, which may be another feature's. */
export interface Writing {
  readonly trx: Transaction;
  readonly announce: Announce;
  readonly caller: Caller;
}

export const topicOf = (owner: Owner) => `credentials/${owner ?? 'platform'}`;

/** Whose credentials a caller can see. */
export function ownersFor(caller: Caller): Owner[] {
  return isSystemAdmin(caller) ? [caller.organizationId, null] : [caller.organizationId];
}

export async function addCredential(
  { keyring, config }: Platform,
  { trx, announce, caller }: Writing,
  owner: Owner,
  asked: CredentialSettings & { readonly type: string },
): Promise<CredentialRow> {
  const type = await findType(trx, owner, asked.type);
  if (type.disabled) throw invalidField('type', 'is disabled. Choose another.');
  const identity = { id: newId(), organization_id: owner };
  const row = await insertCredential(trx, {
    ...identity,
    ...sealData(keyring, identity, type, checkData(type, asked.data ?? {})),
    name: asked.name,
    type: type.name,
    type_id: type.id || null,
    environment: asked.environment || config.models.environment,
    description: asked.description ?? '',
    tags: [...new Set(asked.tags)],
    expires_at: toDate(asked.expireTime),
    creator_user_id: caller.effectiveUserId,
  }).catch(refuseClash(asked.name));
  if (owner) await requireWithinCap(trx, 'credentials', owner, maxCredentials);
  announce(topicOf(owner));
  return row;
}

export async function getCredential(db: Database, caller: Caller, id: string): Promise<CredentialRow> {
  return found(await selectCredential(db, ownersFor(caller), id), id);
}

export async function lockCredential(trx: Transaction, caller: Caller, id: string): Promise<CredentialRow> {
  return found(await selectCredentialForUpdate(trx, ownersFor(caller), id), id);
}

export async function changeCredential(
  { keyring }: Platform,
  { trx, announce, caller }: Writing,
  id: string,
  changes: Partial<CredentialSettings>,
): Promise<{ before: CredentialRow; after: CredentialRow }> {
  const { data, expireTime, ...plain } = changes;
  requireText('name', plain.name);
  requireText('environment', plain.environment);
  const before = await lockCredential(trx, caller, id);
  const type = await typeOf(trx, before);
  const stored = (): CredentialData =>
    before.secret_fields.every((name) => data && Object.hasOwn(data, name))
      ? (before.shown_data as CredentialData)
      : openData(keyring, before);
  const after = await updateCredential(trx, before, {
    ...plain,
    tags: plain.tags && [...new Set(plain.tags)],
    expires_at: 'expireTime' in changes ? toDate(expireTime) : undefined,
    updated_at: new Date(),
    ...(data && {
      ...sealData(keyring, before, type, mergeData(type, stored(), data)),
      data_version: before.data_version + 1,
      tested_at: null,
    }),
  }).catch(refuseClash(plain.name ?? before.name));
  announce(topicOf(before.organization_id));
  return { before, after };
}

export async function removeCredential(
  { trx, announce, caller }: Writing,
  id: string,
): Promise<CredentialRow> {
  const row = await lockCredential(trx, caller, id);
  await deleteCredential(trx, row).catch((error) => {
    // A foreign key of any later feature.
    if (!isForeignKeyViolation(error)) throw error;
    const users = String(error.table).replaceAll('_', ' ');
    throw new ApiError(
      'STORED_CREDENTIAL_IN_USE',
      `The credential is used by ${users}. Change or delete those first.`,
    );
  });
  announce(topicOf(row.organization_id));
  return row;
}

export function typeOf(
  db: Database,
  { organization_id, type, type_id }: CredentialRow,
): Promise<CredentialType> {
  return findType(db, type_id || !builtInTypes.has(type) ? organization_id : null, type);
}

export function toResource({ id, name, type, environment, tags, creator_user_id }: CredentialRow): Resource {
  return { type: 'credential', id, ownerUserId: creator_user_id, data: { name, type, environment, tags } };
}

export function describeCredential({ id, name, type, environment }: CredentialRow): Change {
  return { resource: `credential/${id}`, details: { name, type, environment } };
}

/** The old and the new value of all that has changed, but for the data. */
export function describeChanges({ before, after }: { before: CredentialRow; after: CredentialRow }): Change {
  const columns = [
    'name',
    'environment',
    'description',
    'tags',
    'disabled',
    'expires_at',
    'shown_data',
  ] as const;
  const changes = columns
    .filter((column) => JSON.stringify(before[column]) !== JSON.stringify(after[column]))
    .map((column) => [column, { old: before[column], new: after[column] }]);
  return {
    resource: `credential/${before.id}`,
    details: { ...Object.fromEntries(changes), data_changed: after.data_version > before.data_version },
  };
}

export function requirePlatformRight({ caller }: Call): void {
  if (!isSystemAdmin(caller))
    throw new ApiError(
      'PERMISSION_MISSING',
      "Only a system admin can add the platform's credentials, with system:manage.",
    );
}

function found(row: CredentialRow | undefined, id: string): CredentialRow {
  if (!row) throw notFound('credential', id);
  return row;
}

function refuseClash(name: string) {
  return onViolation({
    credentials_name_unique: () =>
      new ApiError(
        'ALREADY_EXISTS',
        `There is a credential named ${quote(name)} in that environment already.`,
      ),
    credentials_type_exists: () => invalidField('type', 'has just been deleted.'),
  });
}
