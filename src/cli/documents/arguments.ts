import { extname } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { readText } from '../input.js';
import { Mistake } from '../output.js';

/** A file is Markdown, unless its name ends in .json. */
export async function readContentFile(path: string): Promise<{ markdown?: string; contentJson?: string }> {
  const text = await readText(path === '-' ? undefined : path);
  if (!text.trim()) throw new Mistake(`${path} is empty.`);
  return extname(path).toLowerCase() === '.json' ? { contentJson: text } : { markdown: text };
}

export function parseVersion(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a version's number.");
}
