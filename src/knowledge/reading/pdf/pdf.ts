import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { getDocument, type PDFDocumentProxy, VerbosityLevel } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Document } from '../document.js';
import { damaged, needsPassword, TextBudget, unsupported } from '../faults.js';
import { Ocr } from './ocr.js';
import { type Paragraph, toBlocks } from './paragraphs.js';
import { readTextLayer } from './text-layer.js';

const maxOcrPages = 200;
/** Within the default time for a file, so that a slow machine keeps the pages that it has read. */
const maxOcrMinutes = 10;
const maxListedPages = 10;
const folder = dirname(createRequire(import.meta.url).resolve('pdfjs-dist/package.json'));

const mishaps = {
  damaged: 'These pages are damaged, and were left out',
  illegible: 'OCR, which reads English, found no legible text on these pages',
  skipped: `OCR reads at most ${maxOcrPages} pages of a file, for ${maxOcrMinutes} minutes. Split it to have these pages read`,
};
type Mishaps = Record<keyof typeof mishaps, number[]>;

export async function readPdf(bytes: Uint8Array): Promise<Document> {
  const task = getDocument({
    // A copy, since pdf.js takes the buffer away from its owner.
    data: new Uint8Array(bytes),
    cMapUrl: `${folder}/cmaps/`,
    standardFontDataUrl: `${folder}/standard_fonts/`,
    wasmUrl: `${folder}/wasm/`,
    isEvalSupported: false,
    verbosity: VerbosityLevel.ERRORS,
  });
  try {
    const pdf = await task.promise.catch((error: Error) => {
      const isLocked = error.name === 'PasswordException' || /encryption/.test(error.message);
      throw isLocked ? needsPassword() : damaged('PDF', error);
    });
    const found: Mishaps = { damaged: [], illegible: [], skipped: [] };
    const pages = await readPages(pdf, found);
    if (found.damaged.length && !pages.flat().length) throw damaged('PDF');
    if (isFormPlaceholder(pages))
      throw unsupported('a dynamic (XFA) form', 'Print it to PDF from Adobe Reader.');
    return { type: 'pdf', blocks: toBlocks(pages), pageCount: pdf.numPages, warnings: toWarnings(found) };
  } finally {
    await task.destroy();
  }
}

async function readPages(pdf: PDFDocumentProxy, found: Mishaps): Promise<Paragraph[][]> {
  const [ocr, budget] = [new Ocr(pdf), new TextBudget()];
  const ocrEnd = performance.now() + maxOcrMinutes * 60_000;
  let ocrPages = 0;

  async function readPage(number: number): Promise<Paragraph[]> {
    const page = await pdf.getPage(number).catch(() => undefined);
    try {
      const layer = page && (await readTextLayer(page).catch(() => undefined));
      if (!layer) found.damaged.push(number);
      if (!page || !layer?.needsOcr) return layer?.paragraphs ?? [];
      if (++ocrPages > maxOcrPages || performance.now() > ocrEnd) {
        found.skipped.push(number);
        return layer.paragraphs;
      }
      const seen = await ocr.read(page);
      if (!seen && !layer.paragraphs.length) found.illegible.push(number);
      // Text that OCR only confirms is more exact as the file has it.
      return seen && addsTo(layer.paragraphs, seen) ? seen : layer.paragraphs;
    } finally {
      page?.cleanup();
    }
  }

  try {
    const pages: Paragraph[][] = [];
    for (let number = 1; number <= pdf.numPages; number++) {
      const paragraphs = await readPage(number);
      budget.spend(textOf(paragraphs).length);
      pages.push(paragraphs);
    }
    return pages;
  } finally {
    await ocr.close();
  }
}

function textOf(paragraphs: readonly Paragraph[]): string {
  return paragraphs.flatMap(({ lines }) => lines).join(' ');
}

function addsTo(known: readonly Paragraph[], seen: readonly Paragraph[]): boolean {
  const text = textOf(known);
  const words = textOf(seen).match(/[\p{L}\p{N}]{3,}/gu) ?? [];
  return words.filter((word) => !text.includes(word)).length > words.length * 0.4;
}

/** All that such a form shows in any program but Adobe's. */
function isFormPlaceholder(pages: readonly Paragraph[][]): boolean {
  return (
    pages.length === 1 &&
    /^Please wait\.\.\. If this message is not eventually replaced/.test(textOf(pages.flat()))
  );
}

function toWarnings(found: Mishaps): string[] {
  return Object.entries(mishaps).flatMap(([kind, message]) => {
    const pages = found[kind as keyof Mishaps];
    const more = pages.length > maxListedPages ? ` and ${pages.length - maxListedPages} more` : '';
    return pages.length ? `${message}: ${pages.slice(0, maxListedPages).join(', ')}${more}.` : [];
  });
}
