import { commonWords } from './vocabulary.js';

export interface Word {
  /** In lower case. */
  readonly text: string;
  readonly written: string;
  readonly start: number;
  readonly end: number;
}

export interface Question {
  readonly text: string;
  readonly words: readonly Word[];
}

const unspaced = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}';
const run = `(?:(?![${unspaced}])[\\p{L}\\p{M}\\p{N}])+`;
const single = new RegExp(run, 'gu');
const compound = new RegExp(`[§${unspaced}]|${run}(?:[-_./]${run})*`, 'gu');

/** An identifier such as `P-1234` is one word, and so is each character of a script that has no spaces. */
export function readQuestion(text: string): Question {
  const words: Word[] = [];
  const add = (written: string, start: number) =>
    words.push({ text: written.toLowerCase(), written, start, end: start + written.length });
  for (const { 0: whole, index } of text.matchAll(compound)) {
    if (hasDigit(whole) || !/[-_./]/.test(whole)) add(whole, index);
    else for (const part of whole.matchAll(single)) add(part[0], index + part.index);
  }
  return { text, words };
}

/** The words from one to before another, as a value would spell them. */
export function phraseOf({ text, words }: Question, from: number, to: number): string {
  return text.slice(words[from]?.start, words[to - 1]?.end).toLowerCase();
}

export function hasDigit(text: string): boolean {
  return /\d/.test(text);
}

export function isNumber(text: string): boolean {
  return /^\d+$/.test(text);
}

export function isDate(text: string): boolean {
  return /^(\d{4}[-/]\d\d([-/]\d\d|$)|\d\d?[./]\d\d?[./]\d{4}$)/.test(text);
}

/** In capitals it may be a name, such as the Swiss code OR. */
export function isCommon(word: Word, question: Question): boolean {
  return commonWords.has(word.text) && !isAcronym(word, question);
}

export function isAcronym({ written, text }: Word, question: Question): boolean {
  return written !== text && written === written.toUpperCase() && /\p{Ll}/u.test(question.text);
}
