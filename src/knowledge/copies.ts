import { sql } from 'kysely';
import type { UpdateCollectionRequest } from '../../gen/mandate/knowledge/v1/collection_pb.js';
import type { Transaction } from '../platform/database/database.js';
import { newId } from '../platform/ids.js';
import type { Call } from '../rpc/call.js';
import type { Actor } from '../rpc/errand.js';
import { requireWithinPlan } from '../settings/index.js';
import { reviseCollection } from './collections/collections.js';
import { deleteCollectionIfEmpty, insertCollection } from './collections/queries.js';
import { discardOriginal, keepOriginal, storeOriginal } from './files/originals.js';
import { countFiles, deleteFiles, insertFile, selectFile, updateFile } from './files/queries.js';
import { queuedBy, requeueCollection, unread } from './files/queue.js';
import type { Knowledge } from './knowledge.js';
import { lockLibrary, wakeLibrary } from './library.js';
import { selectRulesDigest } from './rules/queries.js';
import { defaultLanguage } from './search/languages.js';

/** Bytes that are stored, and that no file has yet. */
export interface Original {
  readonly blob_key: string;
  readonly sha256: string;
  readonly size_bytes: number;
}

export interface NewCopy {
  readonly collection_id: string;
  readonly owner_user_id: string;
  readonly filename: string;
  readonly origin_type: 'source' | 'document';
  readonly origin_id: string;
  readonly origin_version: string;
}

/**
 * For a later feature that keeps files in step with something else. Users cannot rename or delete those, or give them readers. It checks no
 * permission, and the `payer` is charged for embedding.
 */
export class Copies {
  constructor(private readonly knowledge: Knowledge) {}

  /** Stores bytes for `keep`, which gives them to a file in a transaction of its own. They go again if it fails. */
  async store<T>(
    organizationId: string,
    { bytes, sha256 }: { bytes: Uint8Array; sha256: string },
    signal: AbortSignal,
    keep: (original: Original) => Promise<T>,
  ): Promise<T> {
    const blob_key = await storeOriginal(this.knowledge, organizationId, bytes, signal);
    return keep({ blob_key, sha256, size_bytes: bytes.length }).catch(async (error) => {
      await discardOriginal(this.knowledge.db, blob_key).catch(() => {});
      throw error;
    });
  }

  /** Gives its id. Its collection says who reads it. */
  async add(trx: Transaction, payer: Actor, copy: NewCopy, original: Original): Promise<string> {
    const { organizationId } = payer;
    await wakeLibrary(this.knowledge, trx, await lockLibrary(trx, organizationId), original.size_bytes);
    await keepOriginal(trx, original.blob_key);
    const { id } = await insertFile(trx, {
      id: newId(),
      organization_id: organizationId,
      description: '',
      reader_user_ids: [],
      reader_group_ids: [],
      ...copy,
      ...original,
      ...queuedBy(payer),
    });
    if (copy.origin_type === 'source')
      await requireWithinPlan(trx, organizationId, 'documents', () => countFiles(trx, organizationId));
    return id;
  }

  /** With new bytes, the old passages leave search at once. With only a new name, they stay until it has been read again. */
  async change(
    trx: Transaction,
    payer: Actor,
    id: string,
    changes: Pick<NewCopy, 'filename' | 'origin_version'>,
    original?: Original,
  ): Promise<{ isRenamed: boolean }> {
    const library = await lockLibrary(trx, payer.organizationId);
    const file = await selectFile(trx, payer.organizationId, sql`files.id = ${id}`);
    if (!file) throw new Error(`The copy ${id} is gone`);
    const isRenamed = changes.filename !== file.filename;
    if (original) await keepOriginal(trx, original.blob_key);
    if (original || isRenamed)
      await wakeLibrary(this.knowledge, trx, library, (original ?? file).size_bytes - file.size_bytes);
    await updateFile(trx, file, {
      ...changes,
      ...((original || isRenamed) && queuedBy(payer)),
      ...(original && { ...original, ...unread }),
    });
    return { isRenamed };
  }

  /** They leave search at once. */
  async remove(trx: Transaction, organizationId: string, ids: readonly string[]): Promise<void> {
    const library = await lockLibrary(trx, organizationId);
    const removed = await deleteFiles(trx, organizationId, ids);
    const bytes = removed.reduce((sum, { size_bytes }) => sum + size_bytes, 0);
    if (removed.length > 0) await wakeLibrary(this.knowledge, trx, library, -bytes);
  }

  /** Has a collection's files read again, unless its rules still have this digest. Gives the one that they have. */
  async applyRules(
    trx: Transaction,
    payer: Actor,
    collectionId: string,
    appliedDigest: string,
  ): Promise<string> {
    const digest = await selectRulesDigest(trx, payer.organizationId, collectionId);
    if (digest !== appliedDigest) await requeueCollection(this.knowledge, trx, payer, collectionId);
    return digest;
  }

  /** For a caller who must take another lock after the one that these methods take. */
  async lock(trx: Transaction, organizationId: string): Promise<void> {
    await lockLibrary(trx, organizationId);
  }

  /** Gives the id of a new collection that everyone reads, and that holds nothing but copies. */
  async openCollection(trx: Transaction, organization_id: string, name: string): Promise<string> {
    const id = newId();
    await insertCollection(trx, {
      id,
      organization_id,
      name,
      description: '',
      language: defaultLanguage,
      is_closed: true,
    });
    return id;
  }

  /** As `UpdateCollection` does, and under its rule on who changes readers. */
  async reviseCollection(
    trx: Transaction,
    call: Call,
    id: string,
    changes: Partial<Pick<UpdateCollectionRequest, 'name' | 'readerUserIds' | 'readerGroupIds'>>,
  ): Promise<void> {
    await reviseCollection(this.knowledge, trx, call, id, changes);
  }

  async removeCollectionIfEmpty(trx: Transaction, organizationId: string, id: string): Promise<void> {
    await lockLibrary(trx, organizationId);
    await deleteCollectionIfEmpty(trx, organizationId, id);
  }
}
