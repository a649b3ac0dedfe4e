import type { GetFileContentRequest } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import type { Database } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import { escapeHtml } from '../../platform/html.js';
import { maxReplyBytes, readToken, toToken } from '../../rpc/paging.js';
import { editionOf, isOfEdition } from '../chunk-ids.js';
import type { FileRow } from './queries.js';

const batchSize = 200;

/** Puts a page of a file's text together from its chunks. */
export async function readContent(
  db: Database,
  file: FileRow,
  { pageToken, highlightChunkIds }: GetFileContentRequest,
) {
  const { edition_id, organization_id, failure_message } = file;
  if (!edition_id)
    throw new ApiError(
      'FILE_NOT_READ',
      failure_message
        ? `The file has no text. ${failure_message}`
        : 'The file has not been read yet. Wait until it has completed.',
    );
  let after = pageToken ? readToken(pageToken, (key) => /^\d{1,18}$/.test(key)) : '0';
  if (pageToken && editionOf(after) !== edition_id)
    throw new ApiError('VERSION_CONFLICT', 'The file has been read again since that page. Start over.');
  const highlighted = new Set(highlightChunkIds);
  let [text, html, bytes] = ['', '', 0];
  for (;;) {
    const chunks = await db
      .selectFrom('chunks')
      .select(['id', 'text', 'gap', 'repeated_length'])
      .where('organization_id', '=', organization_id)
      .where(isOfEdition('id', edition_id))
      .where('id', '>', after)
      .orderBy('id')
      .limit(batchSize)
      .execute();
    for (const { id, gap, repeated_length, text: whole } of chunks) {
      const own = whole.slice(repeated_length);
      const marked =
        highlighted.size === 0
          ? ''
          : gap + (highlighted.has(id) ? `<mark>${escapeHtml(own)}</mark>` : escapeHtml(own));
      bytes += Buffer.byteLength(gap + own + marked);
      if (bytes > maxReplyBytes) return { text, html, nextPageToken: toToken({ page_key: after }) };
      [text, html, after] = [text + gap + own, html + marked, id];
    }
    if (chunks.length < batchSize) return { text, html };
  }
}
