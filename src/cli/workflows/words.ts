import type { DescEnum } from '@bufbuild/protobuf';
import { printableLines } from '../output.js';

/** An enum's values as people write them, such as `parallel`. */
export function wordsOf({ values }: DescEnum): string[] {
  return values.filter(({ number }) => number !== 0).map(({ localName }) => localName.toLowerCase());
}

export function wordOf({ value }: DescEnum, number: number): string {
  return value[number]?.localName.toLowerCase() ?? String(number);
}

export function numberOf({ values }: DescEnum, word: string | undefined): number | undefined {
  return values.find(({ number, localName }) => number !== 0 && localName === word?.toUpperCase())?.number;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${milliseconds} ms`;
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 60
    ? `${(milliseconds / 1000).toFixed(1)} s`
    : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** Empty where a price is unknown. */
export function formatCost(dollars = ''): string {
  return dollars && `$${Number(dollars).toFixed(4)}`;
}

export function quoted(text: string): string {
  return text && printableLines(text.trimEnd()).replace(/^/gm, '> ');
}
