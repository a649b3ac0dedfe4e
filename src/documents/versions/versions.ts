import {
  type CompareVersionsRequest,
  type ExportDocumentRequest,
  ExportFormat,
} from '../../../gen/mandate/documents/v1/document_pb.js';
import { ChangeKind } from '../../../gen/mandate/documents/v1/version_pb.js';
import type { Database } from '../../platform/database/database.js';
import { notFound } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { maxReplyBytes, readToken, toToken } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import type { Packed } from '../content/deltas.js';
import type { Documents } from '../documents.js';
import { getDocument, newestSeen, type Seen } from '../visibility.js';
import { selectVersion, type VersionRow } from './queries.js';

/** A page has this many UTF-16 units, which take at most 3 bytes each. */
const pageLength = Math.floor(maxReplyBytes / 3);
/** What a run of a comparison takes besides its text, in the same units. */
const runOverhead = 4;

export async function getPacked(db: Database, seen: Seen, version: number) {
  const row = await selectVersion(db, seen, version);
  if (!row) throw notFound('version', String(version));
  const packed: Packed = {
    snapshot: row.snapshot ?? row.data,
    delta: row.snapshot ? row.data : undefined,
    deltaBytes: row.delta_bytes,
  };
  return { ...row, packed };
}

export async function openVersion({ db, workshop }: Documents, call: Call, seen: Seen, version: number) {
  const row = await getPacked(db, seen, version);
  return { ...row, text: { title: row.title, contentJson: await workshop.run(call, 'unpack', row.packed) } };
}

/** To others than an owner, it says nothing of versions that they cannot see. */
export function toVersion(row: Omit<VersionRow, 'id' | 'page_key'>, { part }: Seen) {
  return {
    version: row.version,
    title: row.title,
    wordCount: row.word_count,
    saverUserId: row.saver_user_id,
    saveTime: toTimestamp(row.created_at),
    approved: row.approved,
    restoredVersion: (part === 'owner' && row.restored_version) || 0,
    storedBytes: BigInt(row.stored_bytes),
    isSnapshot: row.snapshot_version === row.version,
    userNames: row.user_names,
  };
}

export async function exportDocument(documents: Documents, call: Call, request: ExportDocumentRequest) {
  const seen = await getDocument(documents.db, call, request.id);
  const [version = request.version || newestSeen(seen), from = 0] = readPosition(request.pageToken);
  const { text } = await openVersion(documents, call, seen, version);
  const whole = await documents.workshop.run(
    call,
    request.format === ExportFormat.HTML ? 'toHtml' : 'toMarkdown',
    text,
  );
  const part = partOf(whole, from, pageLength);
  return {
    text: part,
    version,
    nextPageToken: from + part.length < whole.length ? positionOf(version, from + part.length) : '',
  };
}

export async function compareVersions(
  documents: Documents,
  call: Call,
  { id, fromVersion, toVersion, pageToken }: CompareVersionsRequest,
) {
  const seen = await getDocument(documents.db, call, id);
  const [from, to] = [
    await openVersion(documents, call, seen, fromVersion),
    await openVersion(documents, call, seen, toVersion),
  ];
  const runs = await documents.workshop.run(call, 'compare', [from.text, to.text]);
  const changes: { kind: ChangeKind; text: string }[] = [];
  let [index = 0, offset = 0] = readPosition(pageToken);
  for (let room = pageLength; index < runs.length && room > runOverhead; ) {
    const [kind, whole] = runs[index] as (typeof runs)[number];
    const text = partOf(whole, offset, room);
    changes.push({ kind: ChangeKind[kind.toUpperCase() as keyof typeof ChangeKind], text });
    room -= text.length + runOverhead;
    [index, offset] = offset + text.length < whole.length ? [index, offset + text.length] : [index + 1, 0];
  }
  return { changes, nextPageToken: index < runs.length ? positionOf(index, offset) : '' };
}

/** It does not end within a character. */
function partOf(text: string, from: number, maxLength: number): string {
  return text.slice(from, from + maxLength).replace(/[\uD800-\uDBFF]$/, '');
}

function positionOf(...numbers: [number, number]): string {
  return toToken({ page_key: numbers.join(' ') });
}

function readPosition(token: string): number[] {
  return token
    ? readToken(token, (key) => /^\d{1,9} \d{1,9}$/.test(key))
        .split(' ')
        .map(Number)
    : [];
}
