import type { Unreadable } from './document.js';
import { needsPassword, unsupported } from './faults.js';

const archives = new Set(['zip', 'gz', 'tar', 'tar.gz', 'bz2', 'xz', 'zst', '7z', 'rar']);
const executables = new Set(['exe', 'elf', 'macho', 'wasm', 'class', 'jar', 'apk']);
const openDocuments = new Map([
  ['odt', 'DOCX'],
  ['ods', 'XLSX'],
  ['odp', 'PPTX'],
]);
const legacyStreams = [
  ['__substg1.0_', 'an Outlook message (.msg)', 'PDF'],
  ['PowerPoint Document', 'a legacy PowerPoint presentation (.ppt)', 'PPTX'],
  ['WordDocument', 'a legacy Word document (.doc)', 'DOCX'],
  ['Workbook', 'a legacy Excel workbook (.xls)', 'XLSX'],
  ['Book\0', 'a legacy Excel workbook (.xls)', 'XLSX'],
] as const;

/** Why a binary file is not read, if its type has a name. */
export async function findBinaryFault(bytes: Uint8Array): Promise<Unreadable | undefined> {
  const { fileTypeFromBuffer } = await import('file-type');
  const found = await fileTypeFromBuffer(bytes).catch(() => undefined);
  if (!found) return undefined;
  const { ext, mime } = found;
  const name = ext.toUpperCase();
  if (mime.startsWith('image/'))
    return unsupported(`an image (${name})`, 'If it shows text, save it as a PDF, which is read by OCR.');
  if (/^(audio|video)\//.test(mime)) return unsupported(`a recording (${name})`, 'Upload a transcript.');
  if (archives.has(ext)) return unsupported(`an archive (${name})`, 'Unpack it, and upload its files.');
  if (executables.has(ext)) return unsupported(`an executable (${name})`, 'Upload documents only.');
  const counterpart = openDocuments.get(ext);
  if (counterpart) return unsupported(`an OpenDocument file (${name})`, `Save it as ${counterpart} or PDF.`);
  return unsupported(`${name} (${mime})`);
}

/** Office wraps a file with a password in the container of its legacy formats. The streams' names tell which. */
export function faultOfCompoundFile(bytes: Buffer): Unreadable {
  const has = (stream: string) => bytes.includes(stream, 0, 'utf16le');
  if (has('EncryptedPackage')) return needsPassword();
  const [, what, counterpart] = legacyStreams.find(([stream]) => has(stream)) ?? [];
  return what ? unsupported(what, `Save it as ${counterpart}.`) : unsupported('a legacy Office (OLE) file');
}

/** Formats that are written as text, but would read as their markup. */
export function findMarkupFault(start: string): Unreadable | undefined {
  if (start.startsWith('{\\rtf')) return unsupported('in Rich Text Format (RTF)', 'Save it as DOCX or PDF.');
  if (start.startsWith('%!PS')) return unsupported('a PostScript program', 'Convert it to PDF.');
  if (start.startsWith('<svg')) return unsupported('an image (SVG)', 'Convert it to PDF.');
  if (start.startsWith('<office:document'))
    return unsupported('an OpenDocument file', 'Save it as DOCX, XLSX, PPTX or PDF.');
  return undefined;
}
