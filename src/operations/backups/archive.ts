// A backup's file: a tar in gzip, which is written and read in one pass.
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { createGunzip, createGzip } from 'node:zlib';
import { extract, pack } from 'tar-stream';
import { messageOf, StartError } from '../../platform/errors.js';

export type Add = (name: string, content: string | Uint8Array) => Promise<void>;

/** The file appears only once it is whole. */
export async function writeArchive<T>(path: string, fill: (add: Add) => Promise<T>): Promise<T> {
  const [tar, draft] = [pack(), `${path}.part`];
  const written = pipeline(
    Readable.from(tar),
    createGzip({ level: 1 }),
    createWriteStream(draft, { mode: 0o600, flush: true }),
  )
    .then(() => rename(draft, path))
    .catch((error) => {
      const fault = new StartError(`${path} cannot be written: ${messageOf(error)}.`);
      tar.destroy(fault);
      return fault;
    });
  const put = promisify(
    (name: string, content: string | Uint8Array, done: (error?: Error | null) => void) => {
      tar.entry({ name, mode: 0o600 }, content, done).on('error', () => {});
    },
  );
  try {
    const result = await fill((name, content) => put(name, content));
    tar.finalize();
    const fault = await written;
    if (fault) throw fault;
    return result;
  } catch (error) {
    const isOfFile = tar.destroyed || tar.destroying;
    tar.destroy();
    const fault = await written;
    await rm(draft, { force: true });
    throw (isOfFile && fault) || error;
  }
}

/** It throws after the last entry if any byte has changed. */
export async function* readArchive(path: string): AsyncGenerator<{ name: string; content: Buffer }, void> {
  const tar = extract();
  const read = pipeline(createReadStream(path), createGunzip(), tar as unknown as NodeJS.WritableStream);
  read.catch(() => {});
  try {
    for await (const entry of tar) yield { name: entry.header.name, content: await buffer(entry) };
    await read;
  } catch (error) {
    throw new StartError(`${path} cannot be read as a backup: ${messageOf(error)}.`);
  } finally {
    tar.destroy();
  }
}
