import { OPS, type PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';

const arabicWord = /[\p{sc=Arabic}\p{Mn}]+/gu;
const arabicGlyph = /^[\p{sc=Arabic}\p{Mn}]+$/u;

/**
 * pdf.js reverses Arabic letter by letter, also where one glyph is several letters, as lam-alef always is. The
 * glyphs that the page draws show which words that has spoilt.
 */
export async function findLigatureMender(page: PDFPageProxy): Promise<(text: string) => string> {
  const { fnArray, argsArray } = await page.getOperatorList();
  const mended = new Map<string, string>();
  let word: string[] = [];
  const endWord = () => {
    if (word.some((glyph) => glyph.length > 1))
      mended.set([...word.join('')].reverse().join(''), word.toReversed().join(''));
    word = [];
  };
  for (const [index, operator] of fnArray.entries()) {
    if (operator === OPS.endText) endWord();
    if (operator !== OPS.showText) continue;
    const glyphs: (number | { unicode: string })[] = argsArray[index][0];
    for (const glyph of glyphs) {
      if (typeof glyph === 'number') continue;
      if (arabicGlyph.test(glyph.unicode)) word.push(glyph.unicode);
      else endWord();
    }
  }
  endWord();
  // Two alefs never meet, so the article before one can be mended wherever it is.
  return (text) =>
    text.replace(arabicWord, (found) => mended.get(found) ?? found.replace(/ا([اأإآ])ل/g, 'ال$1'));
}
