import { extname } from 'node:path';
import type { Block, Document, FileType } from '../document.js';
import { unsupported } from '../faults.js';
import { findBinaryFault, findMarkupFault } from '../other-types.js';
import { decode, hasControlBytes } from './encodings.js';
import { readJson } from './json.js';
import { readMarkdown } from './markdown.js';
import { readPlainText } from './plain.js';

const typesByExtension = new Map<string, FileType>([
  ...['md', 'markdown', 'mdown', 'mkd', 'mdx'].map((name) => [name, 'markdown'] as const),
  // Exports are often named .xls so that Excel opens them.
  ...['csv', 'tsv', 'tab', 'psv', 'xls', 'xlsx'].map((name) => [name, 'csv'] as const),
  ...['html', 'htm', 'xhtml'].map((name) => [name, 'html'] as const),
  ['txt', 'text'],
]);

export async function readText(bytes: Buffer, filename: string): Promise<Document> {
  // Signatures are as short as `BM` and `MZ`, so they count only in a file that has bytes foreign to text.
  const fault = hasControlBytes(bytes) && (await findBinaryFault(bytes));
  if (fault) throw fault;
  const text = await decode(bytes);
  if (text === undefined) throw (await findBinaryFault(bytes)) ?? unsupported('binary data');
  const [type, blocks] = await readAs(text, extname(filename).slice(1).toLowerCase());
  return { type, blocks, pageCount: 0, warnings: [] };
}

async function readAs(text: string, extension: string): Promise<[FileType, Block[]]> {
  const named = typesByExtension.get(extension);
  const start = text.slice(0, 8192).replace(/^(?:\s|<\?xml[^>]*>|<!DOCTYPE svg[^>]*>|<!--.*?-->)+/s, '');
  const fault = named !== 'markdown' && named !== 'html' && findMarkupFault(start);
  if (fault) throw fault;
  if (isHtml(text, start, named)) return ['html', (await import('./html.js')).readHtml(text)];
  const records = /^[[{]/.test(start) && readJson(text);
  if (records) return ['json', records];
  if (named === 'markdown') return ['markdown', readMarkdown(text)];
  if (named === 'csv') return ['csv', (await import('./csv.js')).readCsv(text)];
  return ['text', readPlainText(text)];
}

function isHtml(text: string, start: string, named: FileType | undefined): boolean {
  if (/^<(?:!doctype\s+html|html)[\s>]/i.test(start)) return true;
  if (named === 'html') return /<[a-z!]|&#?\w+;/i.test(text);
  return named !== 'markdown' && named !== 'text' && /^<(?:head|body|meta|table|div|h1|p)[\s>]/i.test(start);
}
