import { hash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Code, ConnectError } from '@connectrpc/connect';
import { type File, FileStatus } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import { type MandateClient, reasonOf, retryDelayMsOf } from '../../client/index.js';
import { everyFile } from '../files-lookup.js';
import type { Readers } from '../readers.js';
import { describeFailure, type LocalFile } from './walk.js';

export interface Destination {
  /** Empty for a default collection that is yet to be made. */
  readonly collectionId: string;
  /** Without them, a file that is there keeps its own. */
  readonly readers: Readers | undefined;
}

/** What has become of one local file. */
export interface Result {
  readonly localFile: LocalFile;
  change?: 'added' | 'updated' | 'unchanged';
  file?: File | undefined;
  /** Why it could not be sent, or was lost since. */
  problem?: string;
}

const MiB = 1024 * 1024;
const maxFileBytes = 50 * MiB;
/** Below what a unary call takes, which the server reads in one step. */
const maxUnaryBytes = 4 * MiB;
const maxBusyMs = 300_000;
const maxOutageMs = 15_000;
const firstPollMs = 100;
const maxPollMs = 1000;
/** Files are processed roughly in order, so a round of polling ends at this many that are not done. */
const maxUnfinishedPerRound = 4;

/** Uploads a file, unless the server has it as it is. It throws only what would stop every other file too. */
export async function send(client: MandateClient, localFile: LocalFile, to: Destination): Promise<Result> {
  let content: Buffer;
  try {
    if (localFile.problem) throw new Error(localFile.problem);
    if ((await stat(localFile.path)).size > maxFileBytes)
      return { localFile, problem: 'It has more than 50 MiB, which is the limit. Split it.' };
    content = await readFile(localFile.path);
  } catch (error) {
    return { localFile, problem: `It cannot be read: ${describeFailure(error)}.` };
  }
  try {
    const earlier = await patiently(() => findEarlier(client, localFile, to));
    const { readerUserIds = [], readerGroupIds = [] } = to.readers ?? earlier ?? {};
    const { filename, externalId } = localFile;
    const isSame =
      earlier?.sha256 === hash('sha256', content) &&
      earlier.filename === filename &&
      isSameSet(earlier.readerUserIds, readerUserIds) &&
      isSameSet(earlier.readerGroupIds, readerGroupIds);
    if (isSame) return { localFile, change: 'unchanged', file: earlier };
    const { collectionId } = to;
    const { description } = earlier ?? {};
    const part = { filename, externalId, content, collectionId, description, readerUserIds, readerGroupIds };
    const { file, duplicate } = await patiently<{ file?: File | undefined; duplicate: boolean }>(() =>
      content.length > maxUnaryBytes
        ? client.file.uploadLargeFile(just({ part }))
        : client.file.uploadFile(part),
    );
    return { localFile, change: duplicate ? 'unchanged' : earlier ? 'updated' : 'added', file };
  } catch (error) {
    if (!(error instanceof ConnectError) || stopsAll(error)) throw error;
    return { localFile, problem: error.rawMessage };
  }
}

export function isUnfinished({ file, problem }: Result): boolean {
  return !problem && file?.status !== FileStatus.COMPLETED && file?.status !== FileStatus.FAILED;
}

/** Brings each result up to date, until its file has completed or failed. */
export async function awaitProcessing(
  client: MandateClient,
  results: readonly Result[],
  onFinished: () => void,
) {
  const waiting = new Set(results);
  for (let pauseMs = firstPollMs; waiting.size > 0; pauseMs = Math.min(2 * pauseMs, maxPollMs)) {
    await sleep(pauseMs);
    let unfinishedCount = 0;
    for (const result of waiting) {
      await refresh(client, result);
      if (!isUnfinished(result)) {
        waiting.delete(result);
        onFinished();
        pauseMs = firstPollMs;
      } else if (++unfinishedCount === maxUnfinishedPerRound) break;
    }
  }
}

async function refresh(client: MandateClient, result: Result): Promise<void> {
  try {
    result.file = (await patiently(() => client.file.getFile({ id: result.file?.id }))).file;
  } catch (error) {
    if (reasonOf(error) !== 'NOT_FOUND') throw error;
    result.problem = 'It was deleted, or closed to you, before it had been processed.';
  }
}

async function findEarlier(client: MandateClient, { externalId }: LocalFile, { collectionId }: Destination) {
  if (collectionId) for await (const file of everyFile(client, { collectionId, externalId })) return file;
  return undefined;
}

/** Waits for a server that is busy, or briefly for one that is away. An upload with an external id is safe to repeat. */
async function patiently<T>(call: () => Promise<T>): Promise<T> {
  let firstFailureMs: number | undefined;
  for (;;) {
    try {
      return await call();
    } catch (error) {
      firstFailureMs ??= Date.now();
      const isAway = !reasonOf(error) || ConnectError.from(error).code === Code.Unavailable;
      const delayMs = retryDelayMsOf(error) ?? (isAway ? 1000 : Number.POSITIVE_INFINITY);
      if (Date.now() + delayMs - firstFailureMs > (isAway ? maxOutageMs : maxBusyMs)) throw error;
      await sleep(delayMs + Math.random() * 500);
    }
  }
}

function stopsAll(error: ConnectError): boolean {
  const reason = reasonOf(error);
  // A proxy's limit on the size of a request.
  if (!reason) return error.rawMessage !== 'HTTP 413';
  return (
    [Code.Unauthenticated, Code.Unavailable, Code.NotFound].includes(error.code) ||
    ['PERMISSION_MISSING', 'INVALID_HEADER', 'RATE_LIMITED', 'SERVER_BUSY'].includes(reason)
  );
}

function isSameSet(some: readonly string[], others: readonly string[]): boolean {
  return some.every((id) => others.includes(id)) && others.every((id) => some.includes(id));
}

async function* just<T>(item: T): AsyncIterable<T> {
  yield item;
}
