import { createReadStream } from 'node:fs';
import { access, mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { storeUnavailable } from '../errors.js';
import type { Blobs } from './blobs.js';

const readBytes = 256 * 1024;

/** A file for each blob, in a folder for each organization. */
export class FolderBlobs implements Blobs {
  constructor(readonly place: string) {}

  async put(key: string, bytes: Uint8Array, signal?: AbortSignal): Promise<void> {
    const path = this.#pathOf(key);
    try {
      const isNew = await mkdir(dirname(path), { recursive: true, mode: 0o700 });
      await writeFile(draftOf(path), bytes, { mode: 0o600, flush: true, signal });
      await rename(draftOf(path), path);
      await flushFolder(dirname(path));
      if (isNew) for (const folder of [this.place, dirname(this.place)]) await flushFolder(folder);
    } catch (error) {
      await rm(draftOf(path), { force: true }).catch(() => {});
      throw failure(error, signal);
    }
  }

  async open(key: string, signal?: AbortSignal): Promise<AsyncIterable<Uint8Array> | undefined> {
    return (await this.has(key)) ? read(this.#pathOf(key), signal) : undefined;
  }

  has(key: string): Promise<boolean> {
    return access(this.#pathOf(key)).then(
      () => true,
      (error) => (error.code === 'ENOENT' ? false : Promise.reject(failure(error))),
    );
  }

  async delete(key: string): Promise<void> {
    const path = this.#pathOf(key);
    try {
      for (const file of [draftOf(path), path]) await rm(file, { force: true });
    } catch (error) {
      throw failure(error);
    }
  }

  #pathOf(key: string): string {
    if (!/^[\w-]+\/[\w-]+$/.test(key)) throw new Error(`${JSON.stringify(key)} is not the key of a blob`);
    return join(this.place, key);
  }
}

/** The file is opened at the first read, so a caller who never reads leaves nothing open. */
async function* read(path: string, signal: AbortSignal | undefined): AsyncIterable<Uint8Array> {
  try {
    yield* createReadStream(path, { highWaterMark: readBytes, signal });
  } catch (error) {
    throw failure(error, signal);
  }
}

function draftOf(path: string): string {
  return `${path}.draft`;
}

/** A new name is durable only once its folder is. Windows cannot flush one. */
async function flushFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
}

function failure(error: unknown, signal?: AbortSignal): unknown {
  return signal?.aborted ? signal.reason : storeUnavailable('The folder of files', error);
}
