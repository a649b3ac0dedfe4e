import { OPS, type PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { separateColumns } from './columns.js';
import { fillIn } from './forms.js';
import { findLigatureMender } from './ligatures.js';
import { count, toLine, toRows, toRun } from './lines.js';
import { type Paragraph, toParagraphs } from './paragraphs.js';

/** What a scanner or a court's system stamps on a scan is shorter. */
const maxStampChars = 200;
const minScanCover = 0.4;
const imageOperators = new Set([
  OPS.paintImageXObject,
  OPS.paintInlineImageXObject,
  OPS.paintImageMaskXObject,
]);

export interface TextLayer {
  /** None if the text is junk. */
  readonly paragraphs: Paragraph[];
  readonly needsOcr: boolean;
}

export async function readTextLayer(page: PDFPageProxy): Promise<TextLayer> {
  const { items } = await page.getTextContent();
  const runs = items.flatMap((item) => ('str' in item ? toRun(item) : []));
  const text = runs
    .map((run) => run.text)
    .join('')
    .replace(/[ \t\n]+/g, '');
  if (isJunk(text)) return { paragraphs: [], needsOcr: true };
  const rows = toRows(runs);
  const values = await fillIn(page, rows);
  const mend = text.includes('ل') ? await findLigatureMender(page) : undefined;
  const lines = separateColumns(rows).map(toLine);
  const paragraphs = toParagraphs(mend ? lines.map((line) => ({ ...line, text: mend(line.text) })) : lines);
  if (values.length) paragraphs.push({ lines: values, size: 0 });
  if (!text) return { paragraphs, needsOcr: (await page.getOperatorList()).fnArray.length > 0 };
  return {
    paragraphs,
    needsOcr: looksScrambled(text) || (text.length < maxStampChars && (await isScan(page))),
  };
}

/** A font that does not say which letters its shapes are gives codes, symbols or stray accents. */
function isJunk(text: string): boolean {
  const length = text.replace(/[._\-–—…·•=*]/g, '').length;
  return (
    count(text, /[\p{Cc}\p{Co}\p{Cn}\ufffd]/gu) > length * 0.3 ||
    (length > 30 && count(text, /[\xa1-\xff]/g) > length * 0.6) ||
    (length > 30 && count(text, /[\p{L}\p{M}\p{N}]/gu) < length * 0.4)
  );
}

/** Such a font may give the wrong letters too. A table of codes looks alike, so the text is not thrown away. */
function looksScrambled(text: string): boolean {
  const letters = count(text, /[a-z]/gi);
  const lacksVowels = letters > Math.max(40, text.length / 2) && count(text, /[aeiouy]/gi) < letters * 0.22;
  const lacksLetters = count(text, /[\p{L}\p{N}.]/gu) < text.length * 0.4;
  return lacksVowels || lacksLetters || count(text, /[\p{Cc}\ufffd]/gu) > text.length * 0.08;
}

async function isScan(page: PDFPageProxy): Promise<boolean> {
  const { fnArray, argsArray } = await page.getOperatorList();
  const saved: number[] = [];
  let [scale, covered] = [1, 0];
  for (const [index, operator] of fnArray.entries()) {
    const isForm = operator === OPS.paintFormXObjectBegin;
    if (operator === OPS.save || isForm) saved.push(scale);
    if (operator === OPS.restore || operator === OPS.paintFormXObjectEnd) scale = saved.pop() ?? 1;
    if (operator === OPS.transform || isForm) {
      const [a = 1, b = 0, c = 0, d = 1]: number[] = (isForm ? argsArray[index][0] : argsArray[index]) ?? [];
      scale *= Math.abs(a * d - b * c);
    }
    // An image fills the unit square.
    if (imageOperators.has(operator)) covered += scale;
  }
  const [left = 0, bottom = 0, right = 0, top = 0] = page.view;
  return covered > (right - left) * (top - bottom) * minScanCover;
}
