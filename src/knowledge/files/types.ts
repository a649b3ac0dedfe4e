import { invalidField, quote } from '../../platform/errors.js';
import type { FileType } from '../reading/document.js';

const types: readonly FileType[] = ['pdf', 'docx', 'xlsx', 'pptx', 'csv', 'html', 'markdown', 'json', 'text'];

export function checkType(given: string, field: string): FileType {
  const type = types.find((each) => each === given.toLowerCase());
  if (!type) throw invalidField(field, `is ${quote(given)}; it must be one of ${types.join(', ')}.`);
  return type;
}
