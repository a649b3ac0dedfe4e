import type { FileRow } from './queries.js';

export function toOrigin(row: Pick<FileRow, 'origin_type' | 'origin_id' | 'origin_version'>) {
  return { type: row.origin_type, id: row.origin_id, version: row.origin_version };
}
