import type { Hit } from '../../../gen/mandate/knowledge/v1/search_pb.js';

type Passage = Pick<Hit, 'fileId' | 'chunkId' | 'origin' | 'page' | 'heading'>;

/** Where it can be read in its surroundings. */
export function addressOf({ fileId, chunkId, origin }: Passage): string {
  return origin?.type === 'document' ? `/documents/${origin.id}` : `/files/${fileId}?chunk=${chunkId}`;
}

export function placeOf({ page, heading }: Passage): string {
  return [page > 0 && `Page ${page}`, heading.replaceAll(' > ', ' › ')].filter(Boolean).join(' · ');
}
