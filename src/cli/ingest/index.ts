import type { Command } from 'commander';
import pLimit from 'p-limit';
import type { Collection } from '../../../gen/mandate/knowledge/v1/collection_pb.js';
import type { MandateClient } from '../../client/index.js';
import { isId } from '../arguments.js';
import { addClientCommand, type Connection, withConnection } from '../connection.js';
import { collectionIdOf, everyCollection } from '../files-lookup.js';
import { Mistake, printable } from '../output.js';
import { Progress } from '../progress.js';
import { findReaders, type ReaderOptions, withReaderOptions } from '../readers.js';
import { awaitProcessing, type Destination, isUnfinished, type Result, send } from './sending.js';
import { countFiles, failureOf, printSummary } from './summary.js';
import { findLocalFiles, type LocalFile } from './walk.js';

interface IngestOptions extends ReaderOptions {
  readonly collection?: string;
  readonly language?: string;
}

const uploadsAtOnce = 4;

export function addIngestCommand(program: Command): void {
  withReaderOptions(addClientCommand(program, 'ingest'), 'take away the readers that an earlier run has set')
    .description('upload files and folders, and wait until they can be searched')
    .argument('<paths...>')
    .option('--collection <name>', 'put them in this collection, which is made if need be')
    .option('--language <language>', "that collection's language, such as german")
    .action((paths: string[], options: IngestOptions, command: Command) =>
      withConnection(command, (connection) => ingest(connection, paths, options)),
    );
}

async function ingest({ client, json }: Connection, paths: string[], options: IngestOptions): Promise<void> {
  if (options.language && !options.collection)
    throw new Mistake('A language belongs to a collection. Name one with --collection.');
  const localFiles = findLocalFiles(paths);
  if (localFiles.length === 0)
    throw new Mistake(`There are no files in ${paths.join(' or ')}, other than hidden ones.`);
  const progress = new Progress(json);
  const readers = await findReaders(client, options);
  const collectionId = (await openCollection(client, options, progress))?.id ?? '';

  const results = await sendAll(client, localFiles, { collectionId, readers }, progress);
  await printSummary(results, json);
  await noteMissingVectors(client, results, progress);
  const { length } = results.filter((result) => failureOf(result) !== undefined);
  if (length > 0) throw new Mistake(`${countFiles(length)} could not be ingested.`);
}

async function sendAll(client: MandateClient, localFiles: LocalFile[], to: Destination, progress: Progress) {
  const limit = pLimit(uploadsAtOnce);
  const following = new AbortController();
  void progress.followDownload(client, following.signal);
  try {
    progress.begin('Uploading', localFiles.length);
    const results = await limit.map(localFiles, (localFile) =>
      send(client, localFile, to).finally(() => progress.advance()),
    );
    const unfinished = results.filter(isUnfinished);
    progress.begin('Processing', unfinished.length);
    await awaitProcessing(client, unfinished, () => progress.advance());
    return results;
  } finally {
    limit.clearQueue();
    following.abort();
    progress.end();
  }
}

/** Gives `undefined` for a default collection that the first upload will make. */
async function openCollection(
  client: MandateClient,
  { collection: name, language }: IngestOptions,
  progress: Progress,
): Promise<Collection | undefined> {
  const found: Collection[] = [];
  for await (const candidate of everyCollection(client))
    if (name === undefined ? candidate.isDefault : candidate.name === name) found.push(candidate);
  if (name === undefined) return found[0];
  if (found.length === 0 && !isId(name)) {
    const { collection } = await client.collection.createCollection({ name, language });
    progress.note(`Made the collection ${printable(name)}.`, { collectionId: collection?.id });
    return collection;
  }
  const id = await collectionIdOf(client, name);
  const { collection } = await client.collection.getCollection({ id });
  if (language && language.toLowerCase() !== collection?.language) {
    await client.collection.updateCollection({ id, language });
    const text = `The collection's language is now ${language}, so its files are processed again.`;
    progress.note(text, { collectionId: id, language });
  }
  return collection;
}

async function noteMissingVectors(client: MandateClient, results: Result[], progress: Progress) {
  const collectionId = results.find(({ file }) => file)?.file?.collectionId;
  if (!collectionId) return;
  // The work is done, whether or not this is answered.
  const statistics = await client.file.getFileStatistics({ collectionId }).catch(() => undefined);
  if (!statistics?.awaitingVectorsCount || !statistics.embeddingModel) return;
  const { awaitingVectorsCount } = statistics;
  progress.note(
    `Vectors are still missing for ${countFiles(awaitingVectorsCount)}, which only keywords find until the server has made them.`,
    { awaitingVectorsCount },
  );
}
