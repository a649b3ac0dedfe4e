import { type Document, Unreadable } from '../document.js';
import { damaged, unsupported } from '../faults.js';
import { findBinaryFault } from '../other-types.js';
import { Archive, partsOf } from './archive.js';
import { readDocx } from './docx.js';
import { readPptx } from './pptx.js';
import { readXlsx } from './xlsx.js';

const formats = [
  { usualPart: 'word/document.xml', pattern: /(?:^|\/)document\d*\.xml$/i, read: readDocx },
  { usualPart: 'xl/workbook.xml', pattern: /(?:^|\/)workbook\d*\.xml$/i, read: readXlsx },
  { usualPart: 'ppt/presentation.xml', pattern: /(?:^|\/)presentation\d*\.xml$/i, read: readPptx },
];

export async function readOffice(bytes: Buffer): Promise<Document> {
  try {
    const archive = await Archive.open(bytes);
    const usual = formats.find(({ usualPart }) => archive.has(usualPart))?.usualPart;
    if (usual || archive.has('_rels/.rels')) await archive.checkSize();
    const main = usual ?? partsOf(await archive.relationshipsOf(''), 'officeDocument')[0] ?? '';
    const format = formats.find(({ pattern }) => pattern.test(main));
    if (format) return await format.read(archive, main);
    if (archive.has('xl/workbook.bin'))
      throw unsupported('a binary Excel workbook (.xlsb)', 'Save it as XLSX.');
    throw (await findBinaryFault(bytes)) ?? unsupported('an archive (ZIP)');
  } catch (error) {
    throw error instanceof Unreadable ? error : damaged('Office file or zip archive', error);
  }
}
