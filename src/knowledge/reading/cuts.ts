import { lazily } from '../../platform/memo.js';

export const maxChunkChars = 2000;
/** Below the most, so that a cut can move either way to a better place. */
const aimedChars = 1800;
const minChunkChars = 400;

const paragraphEnd = /\n(?=[^\S\n]*\n)/g;
const lineEnd = /\n/g;
// Not after an initial, a short abbreviation or an item's number.
const stop = String.raw`(?:(?<!(?:^|[\s(.])(?:\p{L}|\p{Lu}\p{Ll}{1,2}|\d{1,2}))\.|[!?…؟।])["'”’»)\]]{0,3}`;
const wideStop = '[。！？．][」』）”]{0,3}(?![。！？．」』）”])';
const lesserEnds = [
  new RegExp(String.raw`(?:${stop}|${wideStop}) ?\n(?!\p{Ll})`, 'gu'),
  new RegExp(String.raw`${stop}\s(?!\p{Ll})|${wideStop}`, 'gu'),
  lineEnd,
  /[.!?;]\s|[；，、]/g,
  /[^\S\xa0]/g,
];

const segmenter = lazily(() => new Intl.Segmenter('und', { granularity: 'word' }));

export interface Structure {
  isInTable(offset: number): boolean;
  /** A heading or a table's header, which must stay with what follows, ends here. */
  isInLead(offset: number): boolean;
}

/** Where the first chunk of a stretch that is too long should end. It looks at no more than that chunk. */
export function findCut(text: string, start: number, end: number, structure: Structure): number {
  const length = end - start;
  const ideal = Math.round(length / Math.ceil(length / aimedChars));
  const stretch = text.slice(start, start + maxChunkChars + 8);

  function findNearest(pattern: RegExp, margin: number, accepts = (_offset: number) => true) {
    let best: number | undefined;
    const last = Math.min(maxChunkChars, length - margin);
    pattern.lastIndex = margin;
    for (let match = pattern.exec(stretch); match; match = pattern.exec(stretch)) {
      const cut = match.index + match[0].trimEnd().length;
      if (cut > last || (best !== undefined && Math.abs(cut - ideal) > Math.abs(best - ideal))) break;
      if (accepts(start + cut) && !structure.isInLead(start + cut)) best = cut;
    }
    return best;
  }

  let cut =
    findNearest(paragraphEnd, minChunkChars) ?? findNearest(lineEnd, minChunkChars, structure.isInTable);
  for (const pattern of lesserEnds) cut ??= findNearest(pattern, Math.round(ideal * 0.6));
  // Nothing but headings.
  cut ??= [stretch.lastIndexOf('\n', ideal), stretch.lastIndexOf(' ', ideal)].find(
    (at) => at > minChunkChars,
  );
  return toCharacterStart(text, start + (cut ?? findWordStart(stretch, ideal)));
}

/** For writing without spaces. */
function findWordStart(text: string, offset: number): number {
  const reach = 24;
  const start = toCharacterStart(text, offset - reach);
  const index = segmenter()
    .segment(text.slice(start, offset + reach))
    .containing(offset - start)?.index;
  return index ? start + index : offset;
}

/** Steps back out of a surrogate pair. */
export function toCharacterStart(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}

export function cutToLength(text: string, maxChars: number): string {
  return text.length > maxChars ? text.slice(0, toCharacterStart(text, maxChars)) : text;
}
