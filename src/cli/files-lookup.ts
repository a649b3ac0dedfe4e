import type { Collection } from '../../gen/mandate/knowledge/v1/collection_pb.js';
import type { File, ListFilesRequest } from '../../gen/mandate/knowledge/v1/file_pb.js';
import type { MandateClient } from '../client/index.js';
import { everyItem, idOf } from './lists.js';

type FileFilter = Partial<Pick<ListFilesRequest, 'collectionId' | 'status' | 'query' | 'externalId'>>;

/** What `ListFiles` takes of a name. */
const maxQueryLength = 200;

export function everyCollection(client: MandateClient): AsyncGenerator<Collection> {
  return everyItem(async (page) => {
    const { collections, nextPageToken } = await client.collection.listCollections(page);
    return [collections, nextPageToken];
  });
}

export function collectionIdOf(client: MandateClient, given: string): Promise<string> {
  return idOf('collection', given, everyCollection(client));
}

export function everyFile(client: MandateClient, filter: FileFilter): AsyncGenerator<File> {
  return everyItem(async (page) => {
    const { files, nextPageToken } = await client.file.listFiles({ ...page, ...filter });
    return [files, nextPageToken];
  });
}

export function fileIdOf(client: MandateClient, given: string): Promise<string> {
  const wanted = given.normalize();
  async function* candidates() {
    const query = [...wanted].slice(-maxQueryLength).join('');
    for await (const { id, filename } of everyFile(client, { query }))
      yield { id, name: filename.normalize() };
  }
  return idOf('file', wanted, candidates());
}
