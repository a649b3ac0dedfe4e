import type { ListDocumentsRequest } from '../../../gen/mandate/documents/v1/document_pb.js';
import type { MandateClient } from '../../client/index.js';
import { everyItem, idOf } from '../lists.js';

type Filter = Partial<Pick<ListDocumentsRequest, 'query' | 'spaceId' | 'status' | 'deleted'>>;

export function everyDocument(client: MandateClient, filter: Filter) {
  return everyItem(async (page) => {
    const { documents, nextPageToken } = await client.document.listDocuments({ ...page, ...filter });
    return [documents, nextPageToken];
  });
}

export function everySpace(client: MandateClient) {
  return everyItem(async (page) => {
    const { spaces, nextPageToken } = await client.document.listSpaces(page);
    return [spaces, nextPageToken];
  });
}

export function everyTemplate(client: MandateClient) {
  return everyItem(async (page) => {
    const { templates, nextPageToken } = await client.template.listTemplates(page);
    return [templates, nextPageToken];
  });
}

export function documentIdOf(client: MandateClient, given: string, deleted = false): Promise<string> {
  async function* candidates() {
    const query = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]{1,100}/u.exec(given.normalize())?.[0];
    for await (const { id, title } of everyDocument(client, { query, deleted }))
      yield { id, name: title.normalize() };
  }
  return idOf('document', given.normalize(), candidates());
}

export function spaceIdOf(client: MandateClient, given: string): Promise<string> {
  return idOf('space', given, everySpace(client));
}

export function templateIdOf(client: MandateClient, given: string): Promise<string> {
  return idOf('template', given, everyTemplate(client));
}
