import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import type { JsonObject } from '@bufbuild/protobuf';
import { Mistake, printable } from './output.js';

/** More than any server takes. */
const maxInputBytes = 10 * 1024 * 1024;

/** Reads the JSON object that is given as an argument, or else in a file or on standard input. */
export async function readObject(given: string | undefined, file: string | undefined): Promise<JsonObject> {
  if (given !== undefined && file) throw new Mistake('Give JSON or a --file, not both.');
  const source = given === undefined ? (file ?? 'Standard input') : 'The argument';
  const text = given ?? (await readText(file));
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new Mistake(
      `${source} is not JSON: ${printable(error instanceof Error ? error.message : String(error))}.`,
    );
  }
  if (typeof json !== 'object' || json === null || Array.isArray(json))
    throw new Mistake(`${source} must be one JSON object.`);
  refuseInexactNumbers(text, source);
  return json as JsonObject;
}

/** Like `readObject`, but never from an argument, and with none of the text in an error. */
export function readSecretObject(file: string | undefined): Promise<JsonObject> {
  return readObject(undefined, file).catch((error) => {
    throw new Mistake(
      String(error.message).replace(/(is not JSON|has the number).*/s, (_, finding) =>
        finding === 'is not JSON'
          ? 'is not JSON. Check its quotes and commas.'
          : 'has a number that is too long to be kept exactly. Put it in quotes.',
      ),
    );
  });
}

/** The API's numbers are doubles, which would change a long id without a word. */
function refuseInexactNumbers(text: string, source: string): void {
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[-+.\deE]+/g)) {
    if (/^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token)))
      throw new Mistake(
        `${source} has the number ${token}, which is too long to be kept exactly. Put it in quotes.`,
      );
  }
}

/** Reads a file, or with none standard input. */
export async function readText(file: string | undefined): Promise<string> {
  if (!file && process.stdin.isTTY) throw new Mistake('Give the content as an argument, or pipe it in.');
  const text = decodeUnicode(await readBytes(file));
  if (text === undefined)
    throw new Mistake(`${file ?? 'Standard input'} is neither UTF-8 nor UTF-16. Save it as UTF-8.`);
  return text;
}

export async function readBytes(file: string | undefined): Promise<Buffer> {
  const source = file ?? 'Standard input';
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    for await (const chunk of file ? createReadStream(file) : process.stdin) {
      bytes += chunk.length;
      if (bytes > maxInputBytes) throw new Error('it has more than 10 MB');
      chunks.push(chunk);
    }
  } catch (error) {
    throw new Mistake(`${source} cannot be read: ${error instanceof Error ? error.message : error}.`);
  }
  return Buffer.concat(chunks);
}

/** Windows tools save text as UTF-16, or with a byte-order mark. JSON and YAML begin in ASCII, which tells them apart. */
export function decodeUnicode(bytes: Buffer): string | undefined {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if (first === 0xff || second === 0) encoding = 'utf-16le';
  else if (first === 0xfe || first === 0) encoding = 'utf-16be';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The first line of stdin. At a terminal, what is typed is not shown. */
export async function readSecretLine(prompt: string): Promise<string | undefined> {
  const { stdin, stderr } = process;
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: stdin, output: nowhere, terminal: stdin.isTTY === true });
  if (stdin.isTTY) stderr.write(prompt);
  try {
    for await (const line of lines) return line.replace(/^\uFEFF/, '');
    return undefined;
  } finally {
    lines.close();
    if (stdin.isTTY) stderr.write('\n');
  }
}
