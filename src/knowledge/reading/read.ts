import { cleanBlocks } from './cleaning.js';
import { type Document, Unreadable } from './document.js';
import { faultOfCompoundFile } from './other-types.js';
import { readText } from './text/formats.js';

const zipStarts = ['PK\x03\x04', 'PK\x05\x06'];

/** Throws `Unreadable` where the file is at fault. The name only tells the text formats apart. */
export async function read(bytes: Uint8Array, filename: string): Promise<Document> {
  if (!bytes.length)
    throw new Unreadable('The file is empty, so it has no text. Upload it again with its content.');
  const document = await readByContent(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), filename);
  const blocks = cleanBlocks(document.blocks);
  if (!blocks.length)
    throw new Unreadable(
      [
        'The file has no text that can be read.',
        ...document.warnings,
        'Upload a version that has text.',
      ].join(' '),
    );
  return { ...document, blocks };
}

async function readByContent(bytes: Buffer, filename: string): Promise<Document> {
  const start = bytes.toString('latin1', 0, 1024);
  if (start.startsWith('\xd0\xcf\x11\xe0')) throw faultOfCompoundFile(bytes);
  if (zipStarts.some((mark) => start.startsWith(mark)))
    return (await import('./office/formats.js')).readOffice(bytes);
  if (isPdf(bytes, start)) return (await import('./pdf/pdf.js')).readPdf(bytes);
  return readText(bytes, filename);
}

/** Some servers put a few lines before the signature. A text may mention it too, but ends otherwise. */
function isPdf(bytes: Buffer, start: string): boolean {
  if (start.trimStart().startsWith('%PDF-')) return true;
  return (
    start.includes('%PDF-') &&
    /startxref\s+\d+\s+%%EOF[\s\0]*$/.test(bytes.subarray(-1024).toString('latin1'))
  );
}
